(** Algorithm 1: what holds after any guess, and that some guess is right (Observation 1). *)

From SoR Require Export Grid.

Lemma least_by_spec {X} (value : X -> Q) xs :
  match least_by value xs with
  | Some best => In best xs /\ forall x, In x xs -> value best <= value x
  | None => xs = []
  end.
Proof.
  induction xs as [|a xs IH]; simpl; [easy|]. destruct (least_by value xs) as [y|].
  - destruct IH as [? Least].
    destruct (Qle_spec (value a) (value y)); (split; [auto | intros x [<-|?%Least]; lra]).
  - subst. split; [auto | intros x [<-|[]]; lra].
Qed.

Lemma in_list_of {X} (x : X) o : In x (list_of o) <-> o = Some x.
Proof. destruct o; simpl; intuition congruence. Qed.

Section Covering.
  Variables (n : nat) (d : distances) (pick : pivot_rule).
  Hypotheses (Metric : metric n d) (Pick : picks_uncovered pick).

  Lemma cover_any_guess guess : forall so_far uncovered pivots,
    (forall r, In r guess -> 0 <= r) -> incl uncovered (points n) ->
    cover d pick so_far uncovered guess = Some pivots ->
    well_formed n pivots /\ incl (centers pivots) uncovered /\
    (length pivots <= length guess)%nat /\
    forall x, In x uncovered -> covered d (doubled pivots) x.
  Proof.
    assert (well_formed n []) by (split; [apply point_set_nil | easy]).
    induction guess as [|r later IH]; intros so_far [|u us] pivots Nonneg Sub; try discriminate.
    1, 2: intros [= <-]; split; [easy|]; split; [easy|]; split; [simpl; lia | easy].
    assert (Picked : In (pick so_far (u :: us)) (u :: us)) by now apply Pick.
    cbn [cover center]. set (U := u :: us) in *. set (p := pick so_far U) in *.
    destruct (cover _ _ _ _ later) as [others|] eqn:E; [intros [= <-] | discriminate].
    apply IH in E as ([Set_ ?] & Later & ? & Covers);
      [|auto using in_cons | intros x [? _]%filter_In; auto].
    pose proof (Nonneg r (in_eq _ _)). split; [split | split; [|split]].
    - apply point_set_cons. split; [auto | split; [|easy]]. intros [_ Far]%Later%filter_In.
      pose proof (zero_to_itself _ _ Metric p (Sub _ Picked)). cbn [center] in Far.
      destruct (Qle_spec (d p p) (2 * r)); [discriminate | lra].
    - intros b [<-|?]; auto.
    - now intros x [<-|[? _]%Later%filter_In].
    - simpl. lia.
    - intros x X. destruct (Qle_bool (d p x) (2 * r)) eqn:Near.
      + exists (Ball p (2 * r)). split; [now left | now apply Qle_bool_iff].
      + destruct (Covers x) as (b & ? & ?); [apply filter_In; now rewrite Near|].
        exists b. split; [now right | easy].
  Qed.

  (** What the exchanges start from. *)
  Definition pivots_of k pivots :=
    well_formed n pivots /\ (length pivots <= k)%nat /\
    forall x, In x (points n) -> covered d (doubled pivots) x.

  Lemma covering_any_guess k e guess pivots :
    In guess (guesses n d k e) -> covering n d pick guess = Some pivots -> pivots_of k pivots.
  Proof.
    intros [<- Nonneg]%guess_shape H; [|easy].
    apply cover_any_guess in H; [unfold pivots_of; tauto | easy | apply incl_refl].
  Qed.

  (** The pivot's 2r ball covers the whole ball that holds the pivot, so that ball is used up. *)
  Lemma cover_right_guess radii spare : In spare radii -> forall k B so_far uncovered,
    (length B <= k)%nat -> point_set n (centers B) -> (forall b, In b B -> In (radius b) radii) ->
    incl uncovered (points n) -> (forall x, In x uncovered -> covered d B x) ->
    exists guess pivots, Forall2 (@In Q) guess (repeat radii k) /\
      cover d pick so_far uncovered guess = Some pivots /\ right_guess d B pivots.
  Proof.
    intros Spare. induction k as [|k IH]; intros B so_far [|u us] Size SetB Radii Sub Covers.
    - exists [], []. repeat split; [constructor|]. exists []. repeat constructor. easy.
    - destruct (Covers u (in_eq _ _)) as (b & ? & _). now destruct B.
    - exists (repeat spare (S k)), []. repeat split; [|exists []; repeat constructor; easy].
      generalize (S k). intros j. induction j; now constructor.
    - assert (Picked : In (pick so_far (u :: us)) (u :: us)) by now apply Pick.
      set (U := u :: us) in *. set (p := pick so_far U) in *.
      destruct (Covers p Picked) as (b & InB & Holds). destruct (take_out _ _ InB) as (rest & P).
      apply (point_set_perm _ _ _ (Permutation_map center P)), point_set_cons in SetB
        as (Center & New & SetRest).
      assert (Rest : incl rest B) by (intros a ?; rewrite P; now right).
      destruct (IH rest (Ball p (radius b) :: so_far)
                   (filter (fun x => negb (Qle_bool (d p x) (2 * radius b))) U))
        as (later & others & Later & Ends & own & Distinct & Own & Matched);
        [rewrite P in Size; simpl in Size; lia | easy | auto | intros x [? _]%filter_In; auto | |].
      + intros x [X Far]%filter_In. destruct (Covers x X) as (a & InA & ?).
        destruct (Permutation_in _ P InA) as [<-|]; [|now exists a].
        pose proof (triangle _ _ Metric p (center b) x (Sub _ Picked) Center (Sub _ X)).
        pose proof (symmetric _ _ Metric p (center b) (Sub _ Picked) Center).
        destruct (Qle_spec (d p x) (2 * radius b)); [discriminate | lra].
      + exists (radius b :: later), (Ball p (radius b) :: others). split; [constructor; auto|].
        split.
        * unfold U at 1. cbn [cover center]. fold U. fold p. now rewrite Ends.
        * exists (b :: own).
          split; [|split; [apply incl_cons; eauto using incl_tran | now constructor]].
          constructor; [|easy]. intros H. now apply New, (incl_map center Own).
  Qed.

  Lemma right_guess_cost B pivots :
    well_formed n B -> right_guess d B pivots -> cost pivots <= cost B.
  Proof.
    intros [_ Nonneg] (own & Distinct%NoDup_map_inv & Own & Matched).
    apply Qle_trans with (cost own); [|now apply sum_incl]. clear - Matched. unfold cost.
    induction Matched as [|p b ? ? [E _]]; simpl; [|rewrite E]; lra.
  Qed.

  Theorem some_guess_is_right rule k e B : 0 < e -> solution n d rule B -> (length B <= k)%nat ->
    exists guess pivots B', In guess (guesses n d k e) /\ covering n d pick guess = Some pivots /\
      solution n d rule B' /\ right_guess d B' pivots /\ cost pivots <= (1 + e) * cost B.
  Proof.
    intros Positive Solution Size.
    destruct (grid_solution n d Metric rule k e B Positive Solution Size)
      as (x & y & B' & X & Y & Solution' & Centers & Radii & Cost).
    edestruct (cover_right_guess (grid (intervals k e) (d x y)) _ (in_eq _ _) k B' [] (points n))
      as (guess & pivots & Guess & Ends & Right); try apply Solution'; auto using incl_refl.
    { rewrite <- (map_length center) in *. unfold centers in Centers. now rewrite Centers. }
    exists guess, pivots, B'. split; [|do 3 (split; [easy|])].
    - apply in_flat_map. exists (x, y). split; [now apply in_prod | now apply in_choices].
    - pose proof (right_guess_cost _ _ (proj1 Solution') Right). lra.
  Qed.

  (** The three theorems differ only in how they finish. *)
  Theorem ratio_by_finish rule k factor epsilon finish :
    0 < factor -> 0 < epsilon ->
    (forall B, solution n d rule B -> (length B <= k)%nat) ->
    (forall B pivots, solution n d rule B -> pivots_of k pivots -> right_guess d B pivots ->
       finish pivots <> None) ->
    (forall B pivots answer, solution n d rule B -> pivots_of k pivots ->
        finish pivots = Some answer ->
       solution n d rule answer /\ cost answer <= factor * cost pivots) ->
    approximates (factor + epsilon) (solution n d rule)
                 (cheapest (attempt n d pick finish) (guesses n d k (epsilon / factor))).
  Proof.
    intros Factor Epsilon Size Succeeds Sound other Other.
    assert (Share : factor * (epsilon / factor) == epsilon) by (apply Qmult_div_r; lra).
    destruct (some_guess_is_right rule k (epsilon / factor) other)
      as (guess & pivots & B & Guess & Ends & Solution & Right & Cost);
      [apply Qlt_shift_div_l; lra | auto.. |].
    pose proof (covering_any_guess _ _ _ _ Guess Ends) as Pivots.
    destruct (finish pivots) as [answer|] eqn:Finish; [|now destruct (Succeeds B pivots)].
    unfold cheapest. set (answers := flat_map _ _).
    assert (Listed : In answer answers).
    { apply in_flat_map. exists guess. unfold attempt. rewrite Ends, Finish. simpl. auto. }
    pose proof (least_by_spec cost answers) as Best.
    destruct (least_by cost answers) as [best|]; [|now rewrite Best in Listed].
    destruct Best as [(g & G & Attempt%in_list_of)%in_flat_map Least]. exists best. split; [easy|].
    split.
    - unfold attempt in Attempt. destruct (covering n d pick g) as [ps|] eqn:E; [|discriminate].
      apply (Sound B ps); eauto using covering_any_guess.
    - specialize (Least _ Listed). destruct (Sound B pivots answer) as [_ ?]; auto.
      apply (Qmult_le_l _ _ _ Factor) in Cost. rewrite <- Share. lra.
  Qed.
End Covering.
