(** The two counterexamples to Algorithm 3 as printed. Their guesses come from true optima. *)

From SoR Require Export Algorithms Enumeration.

(** Points of a line, at these positions. *)
Definition line (at_ : list Q) : distances := fun x y => Qabs (nth x at_ 0 - nth y at_ 0).

Lemma line_metric n positions : metric (S n) (line positions).
Proof.
  split; [lia | ..]; intros; unfold line; repeat (apply Qabs_case; intro); lra.
Qed.

(** An optimum, by running the checker. *)
Lemma optimal_by_search n d rule B : hereditary n (independence rule) ->
  accepts_enumeration (plain n d rule) (cost B) 1 = true -> solution n d rule B ->
  optimal (solution n d rule) B.
Proof.
  intros Hereditary Lower%enumeration_sound Solution; [|easy]. split; [easy|].
  intros other Other%plain_feasible. apply (Lower _ Other).
Qed.

Lemma point_set_by_test n A : distinct A && forallb (fun x => x <? n)%nat A = true -> point_set n A.
Proof.
  rewrite andb_true_iff, distinct_iff, forallb_forall. intros [? Exist]. split; [easy|].
  intros x ?%Exist%Nat.ltb_lt. now apply in_points.
Qed.

Lemma solution_by_test n d rule B :
  accepts_balls (plain n d rule) (cost B) B = true -> solution n d rule B.
Proof. now intros [?%plain_feasible _]%balls_feasible. Qed.

(** Point 0 is a loop, and at most one of the points 1 and 3 may be a center. *)
Definition one_of_1_and_3 : family :=
  within_quotas (fun x => nth x [0; 1; 2; 1] 0)%nat [0; 1; 1]%nat.

Lemma right_on_a_line positions B guess pivots :
  let d := line positions in
  let problem := plain 4 d (Independent one_of_1_and_3) in
  accepts_balls problem (cost B) B = true -> accepts_enumeration problem (cost B) 1 = true ->
  covering 4 d first_uncovered guess = Some pivots ->
  Forall2 (fun p b => radius p = radius b /\ d (center b) (center p) <= radius b) pivots B ->
  metric 4 d /\ matroid 4 one_of_1_and_3 /\ optimal (MatSoR 4 d one_of_1_and_3) B /\
  covering 4 d first_uncovered guess = Some pivots /\ right_guess d B pivots.
Proof.
  intros d problem Solution%solution_by_test Least Ends Matched.
  split; [apply line_metric|]. split; [apply partition_matroid|].
  split; [apply optimal_by_search; [apply partition_matroid | easy..]|]. split; [easy|].
  exists B. split; [apply Solution | auto using incl_refl].
Qed.

Theorem overlapping_balls : exists n d independent pivots,
  (exists B guess, metric n d /\ matroid n independent /\ optimal (MatSoR n d independent) B /\
   covering n d first_uncovered guess = Some pivots /\ right_guess d B pivots) /\
  ~ matroid n (printed_family d pivots).
Proof.
  exists 4%nat, (line [0; 1; 3; 5]), one_of_1_and_3, [Ball 0 1; Ball 2 2]. split.
  { exists [Ball 1 1; Ball 2 2], [1; 2]. apply right_on_a_line; now repeat constructor. }
  intros M.
  destruct (exchange _ _ M [1] [0; 2])%nat as (e & [<-|[<-|[]]] & _ & ?);
    auto using point_set_by_test; discriminate.
Qed.

Theorem point_outside : exists n d independent pivots,
  (exists B guess, metric n d /\ matroid n independent /\ optimal (MatSoR n d independent) B /\
   covering n d first_uncovered guess = Some pivots /\ right_guess d B pivots) /\
  exists C x, point_set n C /\ independent C = true /\ printed_family d pivots C = true /\
    rank_at_most n independent (length C) /\
    In x (points n) /\ ~ covered d (printed_balls d pivots C) x.
Proof.
  exists 4%nat, (line [3; 2; 0; 1]), one_of_1_and_3, [Ball 0 1; Ball 2 0]. split.
  { exists [Ball 1 1; Ball 2 0], [1; 0]. apply right_on_a_line; now repeat constructor. }
  exists [2; 3]%nat, 0%nat.
  split; [now apply point_set_by_test|]. do 2 (split; [easy|]). split; [|split; [now left|]].
  - intros A _ Within. eapply (quotas_bound_size _ [0; 1; 1]%nat), within_quotas_iff, Within.
  - intros (b & [<-|[]] & Near). now apply Near.
Qed.
