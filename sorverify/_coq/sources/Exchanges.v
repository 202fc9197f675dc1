(** From pivots to a solution: keep them (SoR), or exchange them (MatSoR). *)

From SoR Require Export Covering.

Lemma find_succeeds {X} (f : X -> bool) xs x : In x xs -> f x = true -> find f xs <> None.
Proof. intros H ? None. pose proof (find_none _ _ None x H). congruence. Qed.

Section Exchanges.
  Variables (n : nat) (d : distances) (pick : pivot_rule).
  Hypotheses (Metric : metric n d) (Pick : picks_uncovered pick).

  (** * SoR *)

  Theorem sor_approximates k epsilon : 0 < epsilon ->
    approximates (2 + epsilon) (SoR n d k)
                 (cheapest (sor_attempt n d pick) (guesses n d k (epsilon / 2))).
  Proof.
    intros Epsilon. apply ratio_by_finish; try easy.
    - intros B (_ & _ & Size). simpl in Size. unfold centers in Size.
      now rewrite map_length in Size.
    - intros _ pivots ? _ ([Set_ Nonneg] & Size & Covers) [= <-].
      assert (Centers : centers (doubled pivots) = centers pivots) by apply map_map.
      split; [split; [split | split] |]; rewrite ?Centers; try easy.
      + intros ? (p & <- & ?%Nonneg)%in_map_iff. simpl. lra.
      + simpl. unfold centers. now rewrite map_length.
      + clear. unfold cost. induction pivots; simpl; lra.
  Qed.

  (** * What MatSoR and FairSoR share *)

  Definition stand_ins := Forall2 (fun p c => In c (points n) /\ d (center p) c <= radius p).

  Lemma stand_ins_of_choice (offer : ball -> list point) pivots :
    (forall p c, In c (offer p) -> In c (points n) /\ inside d p c = true) ->
    forall C, In C (choices (map offer pivots)) -> stand_ins pivots C.
  Proof.
    intros Offer C H%in_choices. revert C H.
    induction pivots as [|p pivots IH]; inversion_clear 1; constructor; [|now apply IH].
    rewrite <- Qle_bool_iff. now apply Offer.
  Qed.

  Lemma tripled_shape pivots C : stand_ins pivots C ->
    centers (tripled pivots C) = C /\ incl C (points n) /\
    cost (tripled pivots C) == 3 * cost pivots.
  Proof.
    unfold cost, tripled. induction 1 as [|p c ? ? [? _] _ (? & ? & ?)]; simpl; [easy|].
    split; [now f_equal | split; [now apply incl_cons | lra]].
  Qed.

  Lemma tripled_covers k pivots C : pivots_of n d k pivots -> stand_ins pivots C ->
    (forall b, In b (tripled pivots C) -> 0 <= radius b) /\
    forall x, In x (points n) -> covered d (tripled pivots C) x.
  Proof.
    intros ([[_ Sub] Nonneg] & _ & Covers) StandIns. split.
    { intros ? ([p c] & <- & ?%in_combine_l%Nonneg)%in_map_iff. simpl. lra. }
    intros x X. destruct (Covers x X) as (? & (p & <- & InP)%in_map_iff & Near). simpl in Near.
    assert (exists c, In (p, c) (combine pivots C) /\ In c (points n) /\ d (center p) c <= radius p)
      as (c & Pair & Point & ?).
    { clear - StandIns InP. induction StandIns as [|q c ? ? ? _ IH]; [easy|]. simpl.
      destruct InP as [->|(c' & ? & ?)%IH]; eauto. }
    exists (Ball c (3 * radius p)). split; [apply in_map_iff; now exists (p, c) | simpl].
    assert (P : In (center p) (points n)) by now apply Sub, in_map.
    pose proof (triangle _ _ Metric c (center p) x Point P X).
    pose proof (symmetric _ _ Metric c (center p) Point P). lra.
  Qed.

  (** Under the right guess, the centers of the pivots' own balls can stand in for them. *)
  Lemma own_centers B pivots : well_formed n B -> well_formed n pivots -> right_guess d B pivots ->
    exists C, NoDup C /\ incl C (centers B) /\ stand_ins pivots C.
  Proof.
    intros [[_ SubB] _] [[_ SubP] _] (own & Distinct & Own%(incl_map center) & Matched).
    exists (centers own). do 2 (split; [easy|]). apply (incl_tran Own) in SubB. clear Own Distinct.
    induction Matched as [|p b ? ? [E ?] _ IH]; [constructor|].
    apply incl_cons_inv in SubB as [? ?], SubP as [? ?]. constructor; [|now apply IH].
    now rewrite E, (symmetric _ _ Metric).
  Qed.

  (** * MatSoR *)

  Theorem matroid_approximates independent k epsilon :
    matroid n independent -> rank_at_most n independent k -> 0 < epsilon ->
    approximates (3 + epsilon) (MatSoR n d independent)
                 (cheapest (matroid_attempt n d pick independent) (guesses n d k (epsilon / 3))).
  Proof.
    intros M Rank Epsilon. apply ratio_by_finish; try easy.
    - intros B ([? _] & _ & ?). rewrite <- (map_length center). now apply Rank.
    - intros B pivots (Formed & _ & Ind) [Pivots _] Right.
      destruct (own_centers B pivots) as (C & Distinct & Sub & StandIns); auto.
      enough (transversal n d independent pivots <> None) by now destruct (transversal _ _ _ _).
      apply (find_succeeds _ _ C).
      + apply in_choices. clear - StandIns. induction StandIns; constructor; [|easy].
        unfold inside. now rewrite filter_In, Qle_bool_iff.
      + rewrite andb_true_iff, distinct_iff. split; [easy|].
        apply (good_subset n _ M C (centers B)); [split; [apply Formed|] | |]; easy.
    - intros _ pivots answer _ Pivots.
      destruct (transversal _ _ _ _) as [C|] eqn:Found; [intros [= <-] | discriminate].
      apply find_some in Found as [StandIns [Distinct%distinct_iff Ind]%andb_prop].
      apply stand_ins_of_choice in StandIns; [|intros p c; apply filter_In].
      destruct (tripled_shape _ _ StandIns)
        as (Centers & ? & ?), (tripled_covers _ _ _ Pivots StandIns).
      split; [|lra]. unfold solution, well_formed. now rewrite Centers.
  Qed.
End Exchanges.
