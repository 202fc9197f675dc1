(** Lemma 1: some grid holds the radii of a solution that is almost as cheap. And the count. *)

From SoR Require Export Algorithms.

Lemma in_choices {X} (lists : list (list X)) : forall xs,
  In xs (choices lists) <-> Forall2 (@In X) xs lists.
Proof.
  induction lists as [|l lists IH]; intros xs; simpl.
  - split; [now intros [<-|[]] | inversion 1; auto].
  - rewrite in_flat_map. split.
    + intros (x & ? & (tail & <- & ?%IH)%in_map_iff). now constructor.
    + inversion_clear 1 as [|x ? tail]. exists x. split; [easy | now apply in_map, IH].
Qed.

Lemma flat_map_length {X Y} (f : X -> list Y) m xs :
  (forall x, length (f x) = m) -> length (flat_map f xs) = (length xs * m)%nat.
Proof. intros H. induction xs; simpl; rewrite ?app_length, ?H; lia. Qed.

Lemma count_guesses n d k e : length (guesses n d k e) = (n * n * S (intervals k e) ^ k)%nat.
Proof.
  unfold guesses. rewrite (flat_map_length _ (S (intervals k e) ^ k)).
  - unfold points. now rewrite prod_length, seq_length.
  - intros [x y]. generalize (intervals k e). intros m.
    induction k as [|k IH]; [reflexivity|]. cbn [repeat choices].
    rewrite (flat_map_length _ (S m ^ k)) by (intros; now rewrite map_length).
    unfold grid. now rewrite map_length, seq_length.
Qed.

Lemma of_nat_add i j : of_nat (i + j) == of_nat i + of_nat j.
Proof. unfold of_nat. now rewrite Nat2Z.inj_add, inject_Z_plus. Qed.

Lemma of_nat_S j : of_nat (S j) == 1 + of_nat j.
Proof. apply (of_nat_add 1). Qed.

Lemma of_nat_le i j : (i <= j)%nat -> of_nat i <= of_nat j.
Proof. unfold of_nat. rewrite <- Zle_Qle. lia. Qed.

Lemma enough_intervals k e :
  0 < e -> 1 <= of_nat (intervals k e) /\ of_nat (k - 1) <= e * of_nat (intervals k e).
Proof.
  intros Positive. split; [apply (of_nat_le 1), Nat.le_max_l|].
  rewrite <- (Qmult_div_r (of_nat (k - 1)) e) by lra. apply Qmult_le_l; [assumption|].
  eapply Qle_trans; [apply Qle_ceiling|]. unfold of_nat at 2, intervals. rewrite <- Zle_Qle. lia.
Qed.

Lemma round_up step t m : 0 <= step -> 0 <= t <= of_nat m * step ->
  exists j, (j <= m)%nat /\ t <= of_nat j * step <= t + step.
Proof.
  intros Step. induction m as [|m IH]; intros Range.
  - exists 0%nat. change (of_nat 0) with 0 in *. split; [easy | lra].
  - destruct (Qlt_le_dec (of_nat m * step) t).
    + exists (S m). rewrite of_nat_S in *. split; [easy | lra].
    + destruct IH as (j & ? & ?); [lra|]. exists j. auto.
Qed.

Section Grid.
  Variables (n : nat) (d : distances).
  Hypothesis Metric : metric n d.

  Lemma distance_nonneg x y : In x (points n) -> In y (points n) -> 0 <= d x y.
  Proof.
    intros X Y. pose proof (triangle _ _ Metric x y x X Y X).
    pose proof (symmetric _ _ Metric x y X Y). pose proof (zero_to_itself _ _ Metric x X). lra.
  Qed.

  Lemma grid_nonneg m x y r :
    In x (points n) -> In y (points n) -> In r (grid m (d x y)) -> 0 <= r.
  Proof.
    intros X Y (j & <- & _)%in_map_iff.
    repeat apply Qmult_le_0_compat; try apply Qinv_le_0_compat;
      auto using distance_nonneg, (of_nat_le 0) with arith.
  Qed.

  Lemma guess_shape k e guess :
    In guess (guesses n d k e) -> length guess = k /\ forall r, In r guess -> 0 <= r.
  Proof.
    intros ([x y] & [X Y]%in_prod_iff & H%in_choices)%in_flat_map. revert H.
    generalize (intervals k e). intros m. revert guess.
    induction k as [|k IH]; intros guess; inversion_clear 1 as [|r ? later ? Head Tail]; [easy|].
    apply IH in Tail as [<- ?]. split; [easy|]. intros r' [<-|?]; eauto using (grid_nonneg m x y).
  Qed.

  Definition holds b x := In x (points n) /\ d (center b) x <= radius b.

  (** [B'] has the centers of [B], radii from a list, and covers what [B] covers. *)
  Definition rounded (radii : list Q) (B B' : list ball) :=
    centers B' = centers B /\ (forall b, In b B' -> In (radius b) radii) /\
    forall x, In x (points n) -> covered d B x -> covered d B' x.

  Lemma rounded_cons radii b r B B' :
    In r radii -> (forall x, holds b x -> d (center b) x <= r) ->
    rounded radii B B' -> rounded radii (b :: B) (Ball (center b) r :: B').
  Proof.
    intros InRadii Reach (Centers & Radii & Covers). repeat split.
    - simpl. now f_equal.
    - intros ? [<-|?]; auto.
    - intros x X (a & [<-|?] & ?).
      + exists (Ball (center b) r). split; [now left | now apply Reach].
      + destruct (Covers x X) as (a' & ? & ?); [now exists a|]. exists a'. simpl. auto.
  Qed.

  Section Largest.
    Variables (m : nat) (largest : Q).
    Let step := largest / of_nat m.
    Hypotheses (Step : 0 <= step) (Whole : of_nat m * step == largest).

    Lemma on_grid j : (j <= m)%nat -> In (of_nat j * step) (grid m largest).
    Proof. intros. apply (in_map (fun j => of_nat j * step)), in_seq. lia. Qed.

    Definition within_largest B :=
      forall b, In b B -> 0 <= radius b /\ forall x, holds b x -> d (center b) x <= largest.

    (** Each ball in front of [B] adds at most a step. *)
    Lemma round_more A B B' : within_largest A -> rounded (grid m largest) B B' ->
      exists A', rounded (grid m largest) (A ++ B) A' /\
                 cost A' <= cost A + of_nat (length A) * step + cost B'.
    Proof.
      intros Within%Forall_forall Rounded. unfold cost.
      induction Within as [|b A [Nonneg Reach] _ (A' & ? & ?)].
      { exists B'. split; [easy|]. simpl. change (of_nat 0) with 0. lra. }
      assert (0 <= of_nat m) by apply (of_nat_le 0), Nat.le_0_l.
      pose proof (Q.min_spec (radius b) largest).
      destruct (round_up step (Qmin (radius b) largest) m) as (j & ? & ?); [easy | nra |].
      exists (Ball (center b) (of_nat j * step) :: A'). split.
      - apply rounded_cons; auto using on_grid.
        intros x Holds. specialize (Reach x Holds). destruct Holds. lra.
      - cbn [sum fold_right length radius]. rewrite of_nat_S. unfold sum in *. lra.
    Qed.
  End Largest.

  Lemma cost_app A B : cost (A ++ B) == cost A + cost B.
  Proof. unfold cost. induction A; simpl; lra. Qed.

  (** The largest distance from a center to a point of its ball is guessed exactly. *)
  Lemma largest_reach rule B : solution n d rule B ->
    exists top y, In top B /\ holds top y /\ within_largest (d (center top) y) B.
  Proof.
    intros ([_ Nonneg] & Covers & _).
    set (pairs := filter (fun '(b, x) => inside d b x) (list_prod B (points n))).
    assert (Pairs : forall b x, In (b, x) pairs <-> In b B /\ holds b x).
    { intros. unfold pairs, inside, holds. rewrite filter_In, in_prod_iff, Qle_bool_iff. tauto. }
    assert (First : In 0%nat (points n)) by apply in_points, Metric.
    destruct (Covers _ First) as (b & ? & ?).
    destruct (has_largest (fun '(b, x) => d (center b) x) pairs (b, 0%nat))
      as ([top y] & [? ?]%Pairs & Top); [now apply Pairs|].
    exists top, y. do 2 (split; [easy|]). intros a ?. split; [auto|].
    intros x ?. now apply (Top (a, x)), Pairs.
  Qed.

  Theorem grid_solution rule k e B : 0 < e -> solution n d rule B -> (length B <= k)%nat ->
    exists x y B', In x (points n) /\ In y (points n) /\ solution n d rule B' /\
      centers B' = centers B /\
      (forall b, In b B' -> In (radius b) (grid (intervals k e) (d x y))) /\
      cost B' <= (1 + e) * cost B.
  Proof.
    intros Positive Solution Size.
    destruct (largest_reach _ _ Solution) as (top & y & InTop & [Y Rim] & Within).
    destruct Solution as ([SetB Nonneg] & Covers & Meets).
    assert (X : In (center top) (points n)) by now apply SetB, in_map.
    pose proof (distance_nonneg _ _ X Y) as Largest.
    destruct (enough_intervals k e Positive) as [One Enough].
    set (m := intervals k e) in *. set (largest := d (center top) y) in *.
    assert (Whole : of_nat m * (largest / of_nat m) == largest) by (apply Qmult_div_r; lra).
    assert (Step : 0 <= largest / of_nat m) by (apply Qle_shift_div_l; lra).
    assert (Least : largest <= cost B).
    { enough (cost [top] <= cost B) by (unfold cost in *; simpl in *; lra).
      apply sum_incl; [repeat constructor; easy | now intros ? [<-|[]] | easy]. }
    destruct (in_split _ _ InTop) as (before & after & E).
    destruct (round_more m largest Step Whole after [] []) as (after' & After & CostAfter);
      [intros b ?; apply Within; rewrite E; auto with datatypes | now repeat split |].
    rewrite app_nil_r in After.
    apply (rounded_cons _ top _ _ _ (on_grid m largest m (le_n m))) in After;
      [|intros x ?; rewrite Whole; now apply Within].
    eapply (round_more m largest Step Whole before) in After
      as (B' & (Centers & Radii & Keeps) & Cost);
      [|intros b ?; apply Within; rewrite E; auto with datatypes].
    rewrite <- E in *. exists (center top), y, B'. do 2 (split; [easy|]).
    split; [|do 2 (split; [easy|])].
    - unfold solution, well_formed. rewrite Centers. eauto 8 using (grid_nonneg m (center top) y).
    - assert (Others : of_nat (length before) + of_nat (length after) <= of_nat (k - 1)).
      { rewrite <- of_nat_add. apply of_nat_le. rewrite E, app_length in Size. simpl in Size. lia. }
      assert (Parts : cost B == cost before + (radius top + cost after)) by now rewrite E, cost_app.
      change (cost []) with 0 in CostAfter.
      change (cost (?b :: after')) with (of_nat m * (largest / of_nat m) + cost after') in Cost.
      set (step := largest / of_nat m) in *.
      assert ((of_nat (length before) + of_nat (length after)) * step <= e * of_nat m * step)
        by (apply Qmult_le_compat_r; lra).
      assert (e * (of_nat m * step) <= e * cost B) by (apply Qmult_le_l; lra). lra.
  Qed.
End Grid.
