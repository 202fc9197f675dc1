(** What is proved, in the terms of Spec.v. There is no bound on n, k or the depth of a tree.

    The other names are programs. From Algorithms.v: [guesses] lists the guesses, an [_attempt]
    covers and exchanges for one guess, and [cheapest] keeps the best answer. From Checker.v: the
    three [accepts_] tests. The statements hold whatever these compute. That the programs of
    Algorithms.v are the paper's algorithms is for the reader of that file to judge. *)

(* Spec comes last, so that no other file can hide a name of its. *)
From SoR Require Import Fair BallTree Enumeration Printed Spec.

(** * The paper's three theorems, with every random choice enumerated *)

Theorem sor_ratio : forall n d pick k epsilon,
  metric n d -> picks_uncovered pick -> 0 < epsilon ->
  approximates (2 + epsilon) (SoR n d k)
    (cheapest (sor_attempt n d pick) (guesses n d k (epsilon / 2))).
Proof. auto using sor_approximates. Qed.

Theorem fair_ratio : forall n d pick group quotas epsilon,
  metric n d -> picks_uncovered pick -> 0 < epsilon ->
  approximates (3 + epsilon) (FairSoR n d group quotas)
    (cheapest (fair_attempt n d pick group quotas) (guesses n d (list_sum quotas) (epsilon / 3))).
Proof. auto using fair_approximates. Qed.

Theorem matroid_ratio : forall n d pick independent k epsilon,
  metric n d -> picks_uncovered pick -> 0 < epsilon ->
  matroid n independent -> rank_at_most n independent k ->
  approximates (3 + epsilon) (MatSoR n d independent)
    (cheapest (matroid_attempt n d pick independent) (guesses n d k (epsilon / 3))).
Proof. auto using matroid_approximates. Qed.

Theorem number_of_guesses : forall n d k e,
  let intervals := Nat.max 1 (Z.to_nat (Qceiling (inject_Z (Z.of_nat (k - 1)) / e))) in
  length (guesses n d k e) = (n * n * (1 + intervals) ^ k)%nat.
Proof. exact count_guesses. Qed.

(** * Steps on the way *)

(** Lemma 1 and Observation 1: under some guess the covering ends, with radii within 1 + e. *)
Theorem right_guess_exists : forall n d pick rule k e B,
  metric n d -> picks_uncovered pick -> 0 < e -> solution n d rule B -> (length B <= k)%nat ->
  exists guess pivots rounded,
    In guess (guesses n d k e) /\ covering n d pick guess = Some pivots /\
    solution n d rule rounded /\ right_guess d rounded pivots /\ cost pivots <= (1 + e) * cost B.
Proof. auto using some_guess_is_right. Qed.

(** Lemma 3. *)
Theorem pivots_are_matched : forall n d group quotas B pivots,
  metric n d -> FairSoR n d group quotas B -> well_formed n pivots -> right_guess d B pivots ->
  matching n d group quotas pivots <> None.
Proof. eauto using matching_exists. Qed.

(** Lemma 4. *)
Theorem matching_is_feasible : forall n d pick group quotas k e guess B answer,
  metric n d -> picks_uncovered pick -> FairSoR n d group quotas B -> In guess (guesses n d k e) ->
  fair_attempt n d pick group quotas guess = Some answer -> FairSoR n d group quotas answer.
Proof. eauto using fair_attempt_is_feasible. Qed.

(** Observation 2, read as: every solution extends to a basis at no cost. *)
Theorem basis_is_enough : forall n d independent B,
  matroid n independent -> MatSoR n d independent B ->
  exists B', MatSoR n d independent B' /\ cost B' <= cost B /\
    rank_at_most n independent (length B').
Proof. exact extends_to_a_basis. Qed.

(** Observation 3, and the same for SoR. *)
Theorem quotas_are_a_matroid :
  forall n group quotas, matroid n (independence (Quotas group quotas)).
Proof. intros. apply partition_matroid. Qed.

Theorem cardinality_is_a_matroid : forall n k, matroid n (independence (AtMost k)).
Proof. exact cardinality_matroid. Qed.

(** * Algorithm 3 as printed goes wrong under the right guess *)

Definition rightly_guessed n d independent pivots := exists B guess,
  metric n d /\ matroid n independent /\ optimal (MatSoR n d independent) B /\
  covering n d first_uncovered guess = Some pivots /\ right_guess d B pivots.

Theorem printed_family_is_no_matroid : exists n d independent pivots,
  rightly_guessed n d independent pivots /\ ~ matroid n (printed_family d pivots).
Proof. exact overlapping_balls. Qed.

(** [C] is independent in both families, no such set is larger, and its balls miss [x]. *)
Theorem printed_balls_miss_a_point : exists n d independent pivots,
  rightly_guessed n d independent pivots /\
  exists C x, point_set n C /\ independent C = true /\ printed_family d pivots C = true /\
    rank_at_most n independent (length C) /\
    In x (points n) /\ ~ covered d (printed_balls d pivots C) x.
Proof. exact point_outside. Qed.

(** * Certificates. The distances need be no metric. *)

Theorem tree_proves_lower : forall I lower step denominator nodes,
  matroid (size I) (independence (rule I)) ->
  accepts_tree I lower step denominator nodes = true -> lower_bound I lower.
Proof. exact tree_sound. Qed.

Theorem enumeration_proves_lower : forall I lower step,
  hereditary (size I) (independence (rule I)) ->
  accepts_enumeration I lower step = true -> lower_bound I lower.
Proof. exact enumeration_sound. Qed.

Theorem balls_prove_upper : forall I upper B, accepts_balls I upper B = true -> upper_bound I upper.
Proof. exact balls_sound. Qed.

Theorem plain_instances : forall n d rule B, feasible (plain n d rule) B <-> solution n d rule B.
Proof. exact plain_feasible. Qed.
