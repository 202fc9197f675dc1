(** A tree that the checker accepts proves its bound. *)

From Coq Require Import Sorted.
From SoR Require Export Rounding.
Local Open Scope Z_scope.

Definition earned (offered : list (Z * Z)) (l : Z) :=
  zsum (fun r => if fst r <=? l then snd r else 0) offered.

Definition counted (s : split) (b : point * Z) :=
  if applies s (fst b) && (min_length s <=? snd b) then 1 else 0.
Definition follows (S : list (point * Z)) (c : case) :=
  sign c * count c <= sign c * zsum (counted (fst c)) S.

(** At each split a solution falls in one case, so it reaches a leaf. *)
Lemma reaches_a_leaf good S nodes : forall due,
  walk good due nodes = true -> Exists (Forall (follows S)) due ->
  exists path l, Forall (follows S) path /\ good path (Leaf l) = true.
Proof.
  induction nodes as [|node rest IH]; intros [|path later]; simpl; try discriminate.
  { now rewrite Exists_nil. }
  destruct (good path node) eqn:Good; [|discriminate]. rewrite Exists_cons.
  destruct node as [s|l]; intros Walk [Here|Later]; eauto.
  apply (IH _ Walk).
  destruct (Z.le_gt_cases (zsum (counted s) S) (at_most s)); [left | right; left];
    apply Forall_app; (split; [easy|]); repeat constructor; unfold follows, sign, count;
      cbn [fst snd]; lia.
Qed.

Section Leaves.
  Variables (I : instance) (R : stepped) (D : Z).
  Hypotheses (Monotone : monotone R) (Denominator : 0 <= D).

  Lemma scan_is_least sorted : StronglySorted (fun a b => fst a <= fst b) sorted ->
    forall before from l, from <= l ->
    scan R D before from sorted <= D * price R l - before - earned sorted l.
  Proof.
    unfold earned. induction 1 as [|[reach amount] rest _ IH Later]; intros before from l Longer;
      destruct (Monotone _ _ Longer) as [[_ Dearer] _];
      apply (Z.mul_le_mono_nonneg_l _ _ D Denominator) in Dearer; simpl; [lia|].
    pose proof (IH (before + amount) from l Longer). pose proof (IH (before + amount) reach l).
    destruct (Z.leb_spec reach from), (Z.leb_spec reach l); try lia.
    enough (zsum (fun r => if fst r <=? l then snd r else 0) rest <= zsum (fun _ => 0) rest)
      by (rewrite zsum_zero in *; lia).
    apply zsum_le. rewrite Forall_forall in Later. intros r ?%Later. simpl in *.
    destruct (Z.leb_spec (fst r) l); lia.
  Qed.

  Lemma rho_is_least offered l :
    0 <= l -> fits R l = true -> rho R D offered + earned offered l <= D * price R l.
  Proof.
    intros Nonneg Fits. unfold rho. apply Z.le_add_le_sub_r.
    rewrite (scan_is_least _ (Rewards.sorted _) 0 0 l Nonneg).
    unfold earned. rewrite <- (zsum_perm _ _ _ (Rewards.Permuted_sort _)), zsum_filter.
    rewrite (zsum_ext _ (fun r => if fst r <=? l then snd r else 0)); [lia|]. intros [reach ?].
    simpl.
    destruct (Z.leb_spec reach l) as [[_ ->]%Monotone|]; [easy.. | now destruct (fits R reach)].
  Qed.

  Variables (S : list (point * Z)) (out : list point).
  Variables (weighted : list (point * Z)) (cases : list (case * Z)).
  Hypotheses (Cheap : cheap I R S out) (Matroid : matroid (size I) (allowed I)).
  Hypothesis Weights : forall x w, In (x, w) weighted ->
    In x (points (size I)) /\ 0 <= w /\ (client I x = true \/ w = 0).
  Hypothesis Cases : forall c m, In (c, m) cases -> follows S c /\ 0 <= m.

  Let for_points (b : point * Z) :=
    zsum (fun e => if len R (fst b) (fst e) <=? snd b then snd e else 0) weighted.
  Let for_cases (b : point * Z) :=
    zsum (fun e => sign (fst e) * snd e * counted (fst (fst e)) b) cases.

  Lemma earnings b : earned (rewards R weighted cases (fst b)) (snd b) = for_points b + for_cases b.
  Proof.
    unfold earned, rewards. rewrite zsum_app, !zsum_map, zsum_filter. f_equal. apply zsum_ext.
    intros e. unfold counted. cbn [fst snd]. unfold case in *.
    destruct (applies _ _), (_ <=? _); cbn [andb]; lia.
  Qed.

  (** Each weighted point is in a ball, or is left out. *)
  Lemma points_earn : zsum snd weighted <= zsum for_points S + zsum (weight_of weighted) out.
  Proof.
    unfold for_points, weight_of. rewrite (zsum_swap _ S), (zsum_swap _ out), <- zsum_add.
    apply zsum_le. intros [x w] (X & Nonneg & Client)%Weights. cbn [fst snd].
    set (held := fun b : point * Z => if _ <=? _ then w else 0).
    set (left := fun y : point => if (x =? y)%nat then w else 0).
    assert (Held : forall b, 0 <= held b) by (intros; unfold held; now destruct (_ <=? _)).
    assert (Left : forall y, 0 <= left y) by (intros; unfold left; now destruct (_ =? _)%nat).
    pose proof (zsum_nonneg held S (fun b _ => Held b)).
    pose proof (zsum_nonneg left out (fun y _ => Left y)).
    destruct Client as [Client|]; [|lia].
    destruct (cheap_covers _ _ _ _ Cheap x X Client) as [Term|(b & Term & Near%Z.leb_le)].
    - apply (zsum_term left _ _ Left) in Term. unfold left at 1 in Term.
      rewrite Nat.eqb_refl in Term. lia.
    - apply (zsum_term held _ _ Held) in Term. unfold held at 1 in Term. rewrite Near in Term. lia.
  Qed.

  Lemma cases_earn : zsum (fun e => sign (fst e) * snd e * count (fst e)) cases <= zsum for_cases S.
  Proof.
    unfold for_cases. rewrite zsum_swap. apply zsum_le. intros [c m] [Follows ?]%Cases.
    rewrite zsum_mul. unfold follows in Follows. cbn [fst snd]. nia.
  Qed.

  Lemma left_side_within_budget : left_side I R D weighted cases <= D * budget R.
  Proof.
    pose proof points_earn. pose proof cases_earn.
    destruct Cheap as [[SetS IndS] [SetOut Few] Fits Price _]. unfold left_side.
    pose proof (least_weight_is_least _ _ Matroid (fun c => rho R D (rewards R weighted cases c))
                  _ SetS IndS) as Centers.
    pose proof (least_weight_is_least _ (may_leave_out I) (partition_matroid _ _ _)
                  (fun x => -1 * weight_of weighted x) _ SetOut Few) as Outliers.
    rewrite zsum_map in Centers. rewrite zsum_mul in Outliers.
    assert (Balls : zsum (fun b => rho R D (rewards R weighted cases (fst b))
                                   + (for_points b + for_cases b)) S
                    <= zsum (fun b => D * price R (snd b)) S).
    { apply zsum_le. intros b [? ?]%Fits. rewrite <- earnings. now apply rho_is_least. }
    rewrite !zsum_add, zsum_mul in Balls. apply (Z.mul_le_mono_nonneg_l _ _ D Denominator) in Price.
    lia.
  Qed.
End Leaves.

Theorem tree_sound I lower step D nodes : matroid (size I) (independence (rule I)) ->
  accepts_tree I lower step D nodes = true -> lower_bound I lower.
Proof.
  intros Matroid [[Step Positive%Z.ltb_lt]%andb_prop Walk]%andb_prop.
  apply (lower_bound_by_steps I lower step); [now destruct (Qle_spec step 0)|].
  intros Goal S out Cheap.
  destruct (reaches_a_leaf _ S _ _ Walk) as (path & l & Follows & Good); [now left|].
  destruct (node_is_well_formed I path (Leaf l)) eqn:Formed; [|discriminate].
  rewrite (proj2 (Z.leb_gt _ _) Goal) in Good. apply Z.ltb_lt, Z.lt_nge in Good. apply Good.
  unfold node_is_well_formed in Formed. rewrite !andb_true_iff, !forallb_forall in Formed.
  destruct Formed as ((((_ & Exist) & Weights) & Multipliers) & Clients).
  apply left_side_within_budget with S out;
    [apply in_steps_monotone | lia | easy | now apply restricted_matroid | |].
  - intros x w Pair. rewrite in_points, <- Nat.ltb_lt, <- Z.leb_le, <- Z.eqb_eq, <- orb_true_iff.
    pose proof (in_combine_l _ _ _ _ Pair). pose proof (in_combine_r _ _ _ _ Pair).
    split; [now apply Exist | split; [now apply Weights | apply (Clients _ Pair)]].
  - intros c m Pair. rewrite Forall_forall in Follows. rewrite <- Z.leb_le.
    split; [eapply Follows, in_combine_l | eapply Multipliers, in_combine_r]; eassumption.
Qed.
