(** No theorem is empty: each is used on an instance that meets its hypotheses. And none is loose:
    with 1.99, with 2.99, without the triangle inequality or with a leaf unchecked, it is false. *)

From SoR Require Import Covering Printed Theorems.

Lemma first_is_a_rule : picks_uncovered first_uncovered.
Proof. intros so_far [|x rest] ?; [easy | now left]. Qed.

Ltac computes := vm_compute; reflexivity.
Ltac is_solution := apply solution_by_test; computes.

(** The answer is within the ratio of a solution that is given, and it has this cost. *)
Definition runs ratio (problem : list ball -> Prop) answer (given : list ball) (found : Q) :=
  exists B, answer = Some B /\ problem B /\ cost B <= ratio * cost given /\ cost B == found.

Lemma run ratio problem answer given found :
  approximates ratio problem answer -> problem given ->
  option_map (fun B => Qeq_bool (cost B) found) answer = Some true ->
  runs ratio problem answer given found.
Proof.
  intros Theorem_ (B & -> & ? & ?)%Theorem_ [= ?%Qeq_bool_iff]. now exists B.
Qed.

(** * Two clusters on a line. The optimum is 3, with the centers 1 and 4. *)

Definition clusters := line [0; 1; 2; 20; 22; 24].
Definition best := [Ball 1 1; Ball 4 2].
Definition parity (x : point) := Nat.modulo x 2.
Definition one_each := [1; 1]%nat.

Lemma clusters_metric : metric 6 clusters.
Proof. apply line_metric. Qed.

Lemma rank_two n : rank_at_most n (within_quotas parity one_each) 2.
Proof. intros A _ Within. eapply (quotas_bound_size _ one_each), within_quotas_iff, Within. Qed.

Example sor_runs : runs (2 + 1) (SoR 6 clusters 2)
  (cheapest (sor_attempt 6 clusters first_uncovered) (guesses 6 clusters 2 (1 / 2))) best 6.
Proof.
  apply run; [|is_solution | computes].
  now apply sor_ratio; auto using clusters_metric, first_is_a_rule.
Qed.

Example fair_runs : runs (3 + 1) (FairSoR 6 clusters parity one_each)
  (cheapest (fair_attempt 6 clusters first_uncovered parity one_each)
            (guesses 6 clusters 2 (1 / 3))) best 10.
Proof.
  apply run; [|is_solution | computes].
  now apply (fair_ratio _ _ _ _ one_each); auto using clusters_metric, first_is_a_rule.
Qed.

Example matroid_runs : runs (3 + 1) (MatSoR 6 clusters (within_quotas parity one_each))
  (cheapest (matroid_attempt 6 clusters first_uncovered (within_quotas parity one_each))
            (guesses 6 clusters 2 (1 / 3))) best 10.
Proof.
  apply run; [|is_solution | computes].
  now apply matroid_ratio; auto using clusters_metric, first_is_a_rule, partition_matroid, rank_two.
Qed.

Example guesses_are_counted : length (guesses 6 clusters 2 (1 / 2)) = 324%nat.
Proof. rewrite number_of_guesses. computes. Qed.

Example steps_run : exists guess pivots,
  covering 6 clusters first_uncovered guess = Some pivots /\
  matching 6 clusters parity one_each pivots <> None.
Proof.
  pose proof clusters_metric as Metric.
  destruct (right_guess_exists 6 clusters first_uncovered (Quotas parity one_each) 2 1 best)
    as (guess & pivots & B & Guess & Ends & Fair & Right & _);
    [easy | apply first_is_a_rule | easy | is_solution | easy |].
  exists guess, pivots. split; [easy|]. apply (pivots_are_matched _ _ _ _ B); try easy.
  apply (covering_any_guess _ _ _ Metric first_is_a_rule _ _ _ _ Guess Ends).
Qed.

(** One pivot covers everything, so the other group is padded. *)
Example padding_runs : exists guess answer,
  fair_attempt 6 clusters first_uncovered parity one_each guess = Some answer /\
  In (Ball 1 0) answer /\ FairSoR 6 clusters parity one_each answer.
Proof.
  set (guess := nth 23 (guesses 6 clusters 2 1) []).
  destruct (fair_attempt 6 clusters first_uncovered parity one_each guess) as [answer|] eqn:E;
    [|now vm_compute in E].
  exists guess, answer. split; [easy|]. split; [vm_compute in E; injection E as <-; now left|].
  apply (matching_is_feasible 6 clusters first_uncovered parity one_each 2 1 guess best);
    [apply clusters_metric | apply first_is_a_rule | is_solution | | easy].
  apply nth_In, Nat.ltb_lt. computes.
Qed.

Example one_ball_extends : exists B,
  MatSoR 6 clusters (within_quotas parity one_each) B /\ cost B <= cost [Ball 0 24] /\
  rank_at_most 6 (within_quotas parity one_each) (length B).
Proof. apply basis_is_enough; [apply quotas_are_a_matroid | is_solution]. Qed.

(** * The certificate of docs/certificates.md *)

Definition five := plain 5 (line [0; 2; 4; 6; 8]) (AtMost 2).
Definition root := Split {| among := None; min_length := 1; at_most := 0 |}.
Definition leaf_on support multiplier :=
  Leaf {| support := support; weights := map (fun _ => 1%Z) support; multipliers := [multiplier] |}.
Definition no_long_ball := leaf_on [0; 1; 2; 3; 4]%nat 1.

Example certificate_runs : lower_bound five 4 /\ upper_bound five 4.
Proof.
  split; [|now apply (balls_prove_upper _ _ [Ball 2 4])].
  apply (tree_proves_lower five 4 2 1 [root; no_long_ball; leaf_on [0; 1; 3; 4]%nat 0]);
    [apply cardinality_is_a_matroid | computes].
Qed.

(** With an outlier, and squared radii. *)
Definition squares := {|
  size := 6; distance := clusters; rule := AtMost 2; aim := Power 2;
  facility := fun _ => true; client := fun _ => true; color := fun _ => 0%nat;
  outliers := [1%nat] |}.

Example enumeration_runs : lower_bound squares 5 /\ upper_bound squares 5.
Proof.
  split; [|now apply (balls_prove_upper _ _ best)].
  apply (enumeration_proves_lower squares 5 1); [apply cardinality_is_a_matroid | computes].
Qed.

(** * The sharper statements are false *)

Lemma exceeds ratio (problem : list ball -> Prop) answer given : problem given ->
  option_map (fun B => Qle_bool (cost B) (ratio * cost given)) answer = Some false ->
  ~ approximates ratio problem answer.
Proof.
  intros Given Dear Within. destruct (Within _ Given) as (B & -> & _ & Cheap%Qle_bool_iff).
  simpl in Dear. congruence.
Qed.

Definition three := line [0; 1; 2].
Definition small := 1 # 1000.

Example not_with_1_99 : ~ approximates (1.99 + small) (SoR 3 three 1)
  (cheapest (sor_attempt 3 three first_uncovered) (guesses 3 three 1 (small / 2))).
Proof. apply (exceeds _ _ _ [Ball 1 1]); [is_solution | computes]. Qed.

Example not_with_2_99 :
  ~ approximates (2.99 + small) (FairSoR 3 three parity [0; 1]%nat)
      (cheapest (fair_attempt 3 three first_uncovered parity [0; 1]%nat)
                (guesses 3 three 1 (small / 3))) /\
  ~ approximates (2.99 + small) (MatSoR 3 three (independence (AtMost 1)))
      (cheapest (matroid_attempt 3 three first_uncovered (independence (AtMost 1)))
                (guesses 3 three 1 (small / 3))).
Proof. split; (apply (exceeds _ _ _ [Ball 1 1]); [is_solution | computes]). Qed.

(** Symmetric, and 0 from a point to itself, but 0 and 2 are 4 apart. *)
Definition squared : distances := fun x y => three x y * three x y.

Example not_without_triangles : ~ approximates (2 + 1) (SoR 3 squared 1)
  (cheapest (sor_attempt 3 squared first_uncovered) (guesses 3 squared 1 (1 / 2))).
Proof. apply (exceeds _ _ _ [Ball 1 1]); [is_solution | computes]. Qed.

(** The first leaf holds even for 6, which is no lower bound. Only the second one stops it. *)
Example not_with_a_leaf_skipped :
  let skipping path node := match path with [(_, true)] => true
                            | _ => node_holds five (in_steps five 6 2) 1 path node end in
  let nodes := [root; Leaf (Build_leaf (points 5) [2; 2; 2; 2; 2] [9])%Z; leaf_on [] 0] in
  walk skipping [[]] nodes = true /\ accepts_tree five 6 2 1 nodes = false /\ ~ lower_bound five 6.
Proof.
  do 2 (split; [computes|]). intros Lower.
  apply (Lower [Ball 2 4]); [apply plain_instances; is_solution | computes].
Qed.
