(** FairSoR: match the pivots to seats, merge, and pad. Padding also gives Observation 2. *)

From SoR Require Export Exchanges.

Section Fair.
  Variables (n : nat) (d : distances) (pick : pivot_rule).
  Hypotheses (Metric : metric n d) (Pick : picks_uncovered pick).
  Variables (group : point -> nat) (quotas : list nat).

  Lemma offer_in_group p c : In c (points n) -> d (center p) c <= radius p ->
    (group c < length quotas)%nat -> exists c', In c' (offers n d group quotas p) /\
    group c' = group c.
  Proof.
    intros Point Near Listed. set (same := filter (fun x => group x =? group c)%nat (points n)).
    assert (InSame : In c same) by (apply filter_In; now rewrite Nat.eqb_refl).
    pose proof (least_by_spec (d (center p)) same) as Best.
    destruct (least_by _ same) as [c'|] eqn:E; [|now rewrite Best in InSame].
    destruct Best as [[_ ?%Nat.eqb_eq]%filter_In Least]. specialize (Least c InSame).
    exists c'. split; [|easy]. apply filter_In. split; [|apply Qle_bool_iff; lra].
    apply in_flat_map. exists (group c). split; [apply in_seq; lia | now apply in_list_of].
  Qed.

  (** Lemma 3: distinct centers of a fair solution fill distinct seats. *)
  Theorem matching_exists B pivots : FairSoR n d group quotas B -> well_formed n pivots ->
    right_guess d B pivots -> matching n d group quotas pivots <> None.
  Proof.
    intros (Formed & _ & Quota) Pivots Right.
    destruct (own_centers n d Metric B pivots) as (C & Distinct & Sub & StandIns); auto.
    assert (Within : forall g, (members group g C <= nth g quotas 0)%nat)
      by (intros g; rewrite <- Quota; now apply members_incl).
    enough (exists C', Forall2 (@In _) C' (map (offers n d group quotas) pivots) /\
                       forall g, members group g C' = members group g C) as (C' & ? & Same).
    { apply (find_succeeds _ _ C'); [now apply in_choices|].
      apply within_quotas_iff. intros g. now rewrite Same. }
    clear Distinct Sub Pivots Right.
    induction StandIns as [|p c ? C [Point Near] _ IH]; [now exists []; split; [constructor|]|].
    destruct IH as (C' & ? & Same).
    { intros g. specialize (Within g). rewrite members_cons in Within. lia. }
    destruct (offer_in_group p c Point Near) as (c' & ? & E).
    { specialize (Within (group c)). rewrite members_cons, Nat.eqb_refl in Within.
      destruct (le_lt_dec (length quotas) (group c)); [rewrite nth_overflow in Within|]; lia. }
    exists (c' :: C'). split; [now constructor|]. intros g. now rewrite !members_cons, E, Same.
  Qed.

  Lemma largest_at_spec B c :
    0 <= largest_at B c /\ forall b, In b B -> center b = c -> radius b <= largest_at B c.
  Proof.
    induction B as [|a B [? IH]]; simpl; [easy|].
    pose proof (Q.max_spec (radius a) (largest_at B c)).
    destruct (Nat.eqb_spec (center a) c); (split; [lra|]); intros b [<-|H'] E;
      try specialize (IH b H' E); lra || easy.
  Qed.

  Lemma merging_is_free B C : NoDup C -> (forall b, In b B -> 0 <= radius b) ->
    cost (merged B C) <= cost B.
  Proof.
    intros Distinct Nonneg%Forall_forall. unfold cost, merged.
    induction Nonneg as [|b B Radius _ IH]; [clear; induction C; simpl in *; lra|].
    enough (sum radius (map (fun c => Ball c (largest_at (b :: B) c)) C) <=
            (if mem (center b) C then radius b else 0) +
            sum radius (map (fun c => Ball c (largest_at B c)) C))
      by (destruct (mem (center b) C); simpl in *; lra).
    clear IH. induction Distinct as [|c C New _ IH]; simpl in *; [lra|].
    destruct (Nat.eqb_spec (center b) c) as [<-|]; simpl; [|lra].
    destruct (mem_spec (center b) C); [easy|]. destruct (largest_at_spec B (center b)) as [? _].
    pose proof (Q.max_spec (radius b) (largest_at B (center b))). lra.
  Qed.

  Lemma merged_solution rule B C : point_set n C -> meets rule C -> incl (centers B) C ->
    (forall x, In x (points n) -> covered d B x) -> solution n d rule (merged B C).
  Proof.
    intros Set_ Meets Kept Covers. unfold solution, well_formed, merged, centers.
    rewrite map_map. simpl center. rewrite map_id. split; [split | split]; try easy.
    - intros ? (c & <- & _)%in_map_iff. apply largest_at_spec.
    - intros x (b & InB & Near)%Covers. exists (Ball (center b) (largest_at B (center b))). split.
      + now apply (in_map (fun c => Ball c (largest_at B c))), Kept, in_map.
      + eapply Qle_trans; [apply Near | now apply largest_at_spec].
  Qed.

  (** Padding ends only when every quota is met, since some solution meets them all. *)
  Lemma padded_to_quota B C :
    FairSoR n d group quotas B -> incl C (points n) -> within_quotas group quotas C = true ->
    let padded := greedy (within_quotas group quotas) (nodup Nat.eq_dec C) (points n) in
    point_set n padded /\ incl C padded /\ meets (Quotas group quotas) padded.
  Proof.
    intros ([[DistinctB SubB] _] & _ & Quota) Sub Within padded.
    destruct (greedy_maximal n _ (partition_matroid group n quotas) (points n) (nodup Nat.eq_dec C))
      as ([Set_ Ind] & Kept & Maximal); [apply incl_refl | |].
    { split; [split; [apply NoDup_nodup | intros c ?%nodup_In; auto]|].
      rewrite within_quotas_iff in *. intros g. rewrite <- Within.
      apply members_incl; [apply NoDup_nodup | intros c; apply nodup_In]. }
    fold padded in Set_, Ind, Kept, Maximal.
    split; [easy|]. split; [intros c ?; now apply Kept, nodup_In|]. intros g.
    pose proof (proj1 (within_quotas_iff _ _ _) Ind g). specialize (Quota g).
    destruct (le_lt_dec (nth g quotas 0%nat) (members group g padded)); [lia|].
    destruct (free_seat group quotas g padded (centers B)) as (e & ? & ? & ?);
      [easy | easy | lia |].
    destruct (Maximal e); [auto|]. split; [apply point_set_cons; auto | easy].
  Qed.

  Lemma fair_finish_sound k B pivots answer :
    FairSoR n d group quotas B -> pivots_of n d k pivots ->
    fair_finish n d group quotas pivots = Some answer ->
    FairSoR n d group quotas answer /\ cost answer <= 3 * cost pivots.
  Proof.
    intros Fair Pivots. unfold fair_finish.
    destruct (matching _ _ _ _ _) as [C|] eqn:Found; [intros [= <-] | discriminate].
    apply find_some in Found as [StandIns Within]. apply (stand_ins_of_choice n d) in StandIns.
    2: { intros p c [(g & _ & E%in_list_of)%in_flat_map ?]%filter_In. split; [|easy].
         unfold nearest in E. epose proof (least_by_spec _ _) as Best. rewrite E in Best.
         now destruct Best as [[? _]%filter_In _]. }
    destruct (tripled_shape _ _ _ _ StandIns) as (Centers & Sub & Cost).
    destruct (tripled_covers _ _ Metric _ _ _ Pivots StandIns) as [Nonneg Covers].
    destruct (padded_to_quota B C Fair Sub Within) as (Set_ & Kept & Quota).
    rewrite <- Cost. split; [|apply merging_is_free; [apply Set_ | easy]].
    apply merged_solution; now rewrite ?Centers.
  Qed.

  Theorem fair_attempt_is_feasible k e guess B answer :
    FairSoR n d group quotas B -> In guess (guesses n d k e) ->
    fair_attempt n d pick group quotas guess = Some answer -> FairSoR n d group quotas answer.
  Proof.
    unfold fair_attempt, attempt. destruct (covering n d pick guess) as [pivots|] eqn:Ends; [|easy].
    intros. apply (fair_finish_sound k B pivots); eauto using covering_any_guess.
  Qed.

  Theorem fair_approximates epsilon : 0 < epsilon ->
    approximates (3 + epsilon) (FairSoR n d group quotas)
      (cheapest (fair_attempt n d pick group quotas) (guesses n d (list_sum quotas) (epsilon / 3))).
  Proof.
    intros Epsilon. apply ratio_by_finish; try easy.
    - intros B (_ & _ & Quota). rewrite <- (map_length center). apply (quotas_bound_size group).
      intros g. now rewrite <- Quota.
    - intros B pivots Fair [Pivots _] Right.
      pose proof (matching_exists B pivots Fair Pivots Right).
      unfold fair_finish. now destruct (matching _ _ _ _ _).
    - apply fair_finish_sound.
  Qed.
End Fair.

(** Observation 2: pad with balls of radius 0. *)
Theorem extends_to_a_basis n d independent B : matroid n independent -> MatSoR n d independent B ->
  exists B', MatSoR n d independent B' /\ cost B' <= cost B /\
  rank_at_most n independent (length B').
Proof.
  intros M ([SetB Nonneg] & Covers & Ind).
  destruct (greedy_maximal n _ M (points n) (centers B)) as ([SetC IndC] & Kept & Maximal);
    [apply incl_refl | easy |].
  set (C := greedy _ _ _) in *. exists (merged B C). split; [|split].
  - now apply merged_solution.
  - apply merging_is_free; [apply SetC | easy].
  - intros A SetA IndA. unfold merged. rewrite map_length. apply Nat.nlt_ge. intros Longer.
    destruct (exchange _ _ M C A) as (e & Point%SetA & ? & ?); auto.
    apply (Maximal e Point). split; [now apply point_set_cons | easy].
Qed.
