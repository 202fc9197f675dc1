(** A solution below the claim is still one in whole steps. And balls give an upper bound. *)

From SoR Require Export Checker.

Lemma all_forall {X} (f : X -> bool) xs x : all f xs = true -> In x xs -> f x = true.
Proof.
  induction xs as [|a xs IH]; simpl; [easy|]. destruct (f a) eqn:?; [|easy]. intros ? [<-|?]; auto.
Qed.

Lemma floor_is_Qfloor x : floor x = Qfloor x.
Proof.
  destruct x as [a b]. unfold floor. cbn [Qnum Qden Qfloor]. rewrite Z.shiftl_1_l.
  destruct (Z.eqb_spec (2 ^ Z.log2 (Zpos b)) (Zpos b)) as [E|]; [|easy].
  now rewrite Z.shiftr_div_pow2, E by apply Z.log2_nonneg.
Qed.

Lemma tabulated_same n f c x : In c (points n) -> In x (points n) -> tabulated n f c x = f c x.
Proof.
  assert (Entry : forall Y (g : point -> Y) default i,
            In i (points n) -> nth i (map g (points n)) default = g i).
  { intros Y g default i ?%in_points. unfold points.
    rewrite (nth_indep _ default (g 0%nat)), map_nth, seq_nth; now rewrite ?map_length, ?seq_length.
    }
  intros. unfold tabulated. now rewrite !Entry.
Qed.

Lemma zpower_monotone P a b : (a <= b -> 0 <= zpower a P <= zpower b P)%Z.
Proof. intros. induction P; cbn [zpower]; [lia|]. split; [|apply Z.mul_le_mono_nonneg]; lia. Qed.

Lemma power_positive x P : 0 < x -> 0 < power x P.
Proof. intros. induction P; simpl; nra. Qed.

Lemma zpower_below l step r P : (0 <= l)%Z -> 0 <= inject_Z l * step <= r ->
  0 <= inject_Z (zpower l P) * power step P <= power r P.
Proof.
  intros Nonneg ?. induction P; cbn [zpower power]; [easy|]. rewrite Z.max_r, inject_Z_mult by easy.
  setoid_replace (inject_Z (zpower l P) * inject_Z l * (step * power step P))
    with (inject_Z l * step * (inject_Z (zpower l P) * power step P)) by ring.
  set (a := inject_Z l * step) in *. set (b := inject_Z (zpower l P) * power step P) in *. nra.
Qed.

(** All that the two kinds of proof use of the objective. *)
Definition monotone (R : stepped) := forall a b, (a <= b)%Z ->
  (0 <= price R a <= price R b)%Z /\ (fits R b = true -> fits R a = true).

Lemma in_steps_monotone I lower step : monotone (in_steps I lower step).
Proof.
  intros a b ?%(zpower_monotone (exponent (aim I))). cbn [in_steps price fits].
  rewrite !Z.ltb_lt. destruct (aim I); lia.
Qed.

(** Balls, each a center and a length, and the points that they leave out. *)
Record cheap (I : instance) (R : stepped) (S : list (point * Z)) (out : list point) : Prop := {
  cheap_centers : good (size I) (allowed I) (map fst S);
  cheap_out : good (size I) (may_leave_out I) out;
  cheap_fits : forall b, In b S -> (0 <= snd b)%Z /\ fits R (snd b) = true;
  cheap_price : (zsum (fun b => price R (snd b)) S <= budget R)%Z;
  cheap_covers : forall x, In x (points (size I)) -> client I x = true ->
    In x out \/ exists b, In b S /\ (len R (fst b) x <= snd b)%Z }.

Section Rounding.
  Variables (I : instance) (lower step : Q).
  Hypothesis Step : 0 < step.

  Let length_of (r : Q) := Qfloor (/ step * r).
  Let P := exponent (aim I).
  Let units (b : ball) := zpower (length_of (radius b)) P.

  Lemma length_monotone r s : r <= s -> (length_of r <= length_of s)%Z.
  Proof. intros. apply Qfloor_resp_le, Qmult_le_l; [now apply Qinv_lt_0_compat | easy]. Qed.

  Lemma length_nonneg r : 0 <= r -> (0 <= length_of r)%Z.
  Proof. intros <-%length_monotone. unfold length_of. now rewrite Qmult_0_r. Qed.

  Lemma units_below b :
    0 <= radius b -> 0 <= inject_Z (units b) * power step P <= power (radius b) P.
  Proof.
    intros Nonneg%length_nonneg. apply zpower_below; [easy|]. rewrite Zle_Qle in Nonneg. split.
    - apply Qmult_le_0_compat; [easy | lra].
    - setoid_replace (radius b) with (/ step * radius b * step) at 2 by (field; lra).
      apply Qmult_le_r; [easy | apply Qfloor_le].
  Qed.

  (** The total in steps, whether it is a largest term or a sum. *)
  Let combined (B : list ball) :=
    fold_right (fun b s => match aim I with Max => Z.max (units b) s | _ => units b + s end)%Z
      0%Z B.

  Lemma combined_below B : (forall b, In b B -> 0 <= radius b) ->
    inject_Z (combined B) * power step P <= total (aim I) B.
  Proof.
    intros Nonneg%Forall_forall. induction Nonneg as [|b B Below%units_below _ IH].
    { destruct (aim I); easy. }
    change (combined (b :: B))
      with (match aim I with Max => Z.max (units b) (combined B) | _ => units b + combined B end)%Z.
    revert Below IH. generalize (units b) (combined B). intros u s. unfold P.
    destruct (aim I); unfold total, cost; cbn [exponent power map fold_right sum];
      rewrite ?inject_Z_plus; try (unfold sum; lra).
    pose proof (Q.max_spec (radius b) (fold_right Qmax 0 (map radius B))).
    destruct (Z.max_dec u s) as [-> | ->]; lra.
  Qed.

  Lemma combined_bounds B : (0 <= combined B /\ (forall b, In b B -> units b <= combined B) /\
    (aim I <> Max -> combined B = zsum units B))%Z.
  Proof.
    induction B as [|a B (? & Each & Whole)]; [easy|].
    assert (0 <= units a)%Z by apply (zpower_monotone P _ _ (Z.le_refl _)).
    simpl. split; [|split].
    - destruct (aim I); lia.
    - intros b [<-|?%Each]; destruct (aim I); lia.
    - intros NoMax. rewrite (Whole NoMax). now destruct (aim I).
  Qed.

  Theorem lower_bound_by_steps :
    ((0 < goal (aim I) lower step)%Z -> forall S out, ~ cheap I (in_steps I lower step) S out) ->
    lower_bound I lower.
  Proof.
    intros Refuted B ([SetB Nonneg] & Meets & Facilities & out & SetOut & Few & Covers).
    apply Qnot_lt_le. intros Cheaper.
    assert (Short : (combined B < goal (aim I) lower step)%Z).
    { rewrite Zlt_Qlt. eapply Qlt_le_trans; [|apply Qle_ceiling].
      apply Qlt_shift_div_l; [now apply power_positive|].
      eapply Qle_lt_trans; [now apply combined_below | easy]. }
    destruct (combined_bounds B) as (? & Each & Whole).
    apply (Refuted ltac:(lia) (map (fun b => (center b, length_of (radius b))) B) out). split.
    - rewrite map_map. split; [easy|]. apply andb_true_intro.
      split; [now apply meets_independence | now apply forallb_forall].
    - split; [easy | now apply within_quotas_iff].
    - intros ? (b & <- & InB)%in_map_iff. split; [now apply length_nonneg, Nonneg|].
      apply Z.ltb_lt, (Z.le_lt_trans _ _ _ (Each b InB) Short).
    - rewrite zsum_map. cbn [in_steps price budget snd]. unfold units, P in Whole.
      destruct (aim I); try (rewrite <- Whole by easy; lia). now rewrite zsum_zero.
    - intros x X Client. destruct (Covers x X Client) as [|(b & InB & Near)]; [now left | right].
      eexists. split; [apply in_map, InB|]. cbn [in_steps len fst snd].
      rewrite tabulated_same, floor_is_Qfloor;
        [now apply length_monotone | now apply SetB, in_map | easy].
  Qed.
End Rounding.

Lemma meets_test_sound rule C : meets_test rule C = true -> meets rule C.
Proof.
  intros [Independent Exact]%andb_prop.
  destruct rule as [|group quotas|]; simpl in *; [now apply Nat.leb_le | | easy].
  rewrite within_quotas_iff in Independent. rewrite forallb_forall in Exact. intros g.
  destruct (le_lt_dec (length quotas) g); [|apply Nat.eqb_eq, Exact, in_seq; lia].
  specialize (Independent g). rewrite nth_overflow in *; lia.
Qed.

Lemma balls_feasible I upper B :
  accepts_balls I upper B = true -> feasible I B /\ total (aim I) B <= total_of (aim I) upper.
Proof.
  unfold accepts_balls. rewrite !andb_true_iff, !forallb_forall, distinct_iff, Qle_bool_iff.
  intros ((((((Distinct & Exist) & Nonneg) & Meets%meets_test_sound) & ?) & Few) & ?).
  split; [|easy]. split; [|do 2 (split; [easy|])].
  - repeat split; [easy | intros c ?%Exist%Nat.ltb_lt; now apply in_points |].
    intros b ?. now apply Qle_bool_iff, Nonneg.
  - eexists. split; [|split; [apply within_quotas_iff, Few|]].
    + apply point_set_filter. split; [apply seq_NoDup | apply incl_refl].
    + intros x X Client. rewrite filter_In, Client.
      destruct (existsb _ B) eqn:Held; [right | now left].
      apply existsb_exists in Held as (b & ? & ?%Qle_bool_iff). now exists b.
Qed.

Theorem balls_sound I upper B : accepts_balls I upper B = true -> upper_bound I upper.
Proof. exists B. now apply balls_feasible. Qed.

Theorem plain_feasible n d rule B : feasible (plain n d rule) B <-> solution n d rule B.
Proof.
  split.
  - intros (? & ? & _ & [|x out] & _ & Few & Covers); simpl in *.
    + split; [easy | split; [|easy]]. intros x X. now destruct (Covers x X).
    + now specialize (Few 0%nat).
  - intros (? & ? & ?). do 3 (split; [easy|]). exists []. simpl.
    auto using point_set_nil, Nat.le_0_l.
Qed.
