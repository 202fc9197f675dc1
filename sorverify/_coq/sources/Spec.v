(** The definitions that Theorems.v speaks of. Nothing is proved here.

    The paper is Chen, Xu, Xu and Zhang, "Parameterized Approximation Algorithms for Sum of Radii
    Clustering and Variants". Numbers are rationals, as every float is; [==] is their equality. *)

From Coq Require Export Bool Arith List QArith Qabs Qminmax.
Export ListNotations.

(** * Points, metrics and matroids *)

(** The points are 0 .. n-1, and a set of them is a list without repeats. *)
Notation point := nat (only parsing).
Definition points (n : nat) : list point := seq 0 n.
Definition point_set n (A : list point) := NoDup A /\ incl A (points n).

(** Two points may be at the distance 0. That no distance is negative follows. *)
Definition distances := point -> point -> Q.
Record metric n (d : distances) : Prop := {
  some_point : (0 < n)%nat;
  zero_to_itself : forall x, In x (points n) -> d x x == 0;
  symmetric : forall x y, In x (points n) -> In y (points n) -> d x y == d y x;
  triangle : forall x y z, In x (points n) -> In y (points n) -> In z (points n) ->
    d x z <= d x y + d y z }.

(** A family of sets is given by its test of membership. [hereditary] also makes the order of a
    list irrelevant. *)
Definition family := list point -> bool.
Definition hereditary n (independent : family) := forall A B,
  point_set n A -> point_set n B -> incl A B -> independent B = true -> independent A = true.
Record matroid n (independent : family) : Prop := {
  empty_set : independent [] = true;
  subsets : hereditary n independent;
  exchange : forall A B, point_set n A -> point_set n B ->
    independent A = true -> independent B = true -> (length A < length B)%nat ->
    exists e, In e B /\ ~ In e A /\ independent (e :: A) = true }.
Definition rank_at_most n (independent : family) k :=
  forall A, point_set n A -> independent A = true -> (length A <= k)%nat.

(** Groups are numbered from 0. [quotas] has an entry for each, and any further group has 0. *)
Definition members (group : point -> nat) g (A : list point) :=
  length (filter (fun x => group x =? g)%nat A).
Definition within_quotas group (quotas : list nat) : family :=
  fun A => forallb (fun g => members group g A <=? nth g quotas 0)%nat (map group A).

(** * Solutions, their cost, and the three problems *)

Record ball := Ball { center : point; radius : Q }.
Definition centers (B : list ball) := map center B.
Definition sum {X} (f : X -> Q) (xs : list X) := fold_right (fun x s => f x + s) 0 xs.
Definition cost (B : list ball) := sum radius B.

Definition well_formed n B := point_set n (centers B) /\ forall b, In b B -> 0 <= radius b.
Definition covered (d : distances) B x := exists b, In b B /\ d (center b) x <= radius b.

Inductive constraint :=
| AtMost (k : nat)
| Quotas (group : point -> nat) (quotas : list nat)
| Independent (independent : family).
Definition meets (rule : constraint) (C : list point) : Prop :=
  match rule with
  | AtMost k => (length C <= k)%nat
  | Quotas group quotas => forall g, members group g C = nth g quotas 0%nat
  | Independent independent => independent C = true
  end.

Definition solution n d rule B :=
  well_formed n B /\ (forall x, In x (points n) -> covered d B x) /\ meets rule (centers B).

(** Definitions 1 to 3. The paper's SoR has exactly k balls; balls of radius 0 make up the rest. *)
Definition SoR n d k := solution n d (AtMost k).
Definition FairSoR n d group quotas := solution n d (Quotas group quotas).
Definition MatSoR n d independent := solution n d (Independent independent).

Definition optimal (problem : list ball -> Prop) B :=
  problem B /\ forall other, problem other -> cost B <= cost other.

(** If the problem has any solution, the answer is one, within this ratio of every solution. *)
Definition approximates ratio (problem : list ball -> Prop) (answer : option (list ball)) :=
  forall other, problem other ->
  exists B, answer = Some B /\ problem B /\ cost B <= ratio * cost other.

(** * What the algorithms may assume *)

(** A rule sees the pivots so far and the uncovered points, and picks one of those points. *)
Definition pivot_rule := list ball -> list point -> point.
Definition picks_uncovered (pick : pivot_rule) :=
  forall so_far uncovered, uncovered <> [] -> In (pick so_far uncovered) uncovered.

(** Each pivot lies in a ball of [B] of its own, and has been given the radius of that ball. *)
Definition right_guess (d : distances) (B pivots : list ball) := exists own,
  NoDup (centers own) /\ incl own B /\
  Forall2 (fun p b => radius p = radius b /\ d (center b) (center p) <= radius b) pivots own.

(** * Algorithm 3 as printed: the M' of line 4, and the balls of lines 6 to 9 *)

Definition inside (d : distances) (b : ball) x := Qle_bool (d (center b) x) (radius b).
Definition printed_family d (pivots : list ball) : family :=
  fun C => forallb (fun p => length (filter (inside d p) C) <=? 1)%nat pivots.
Definition printed_balls d (pivots : list ball) (C : list point) :=
  flat_map (fun p => map (fun c => Ball c (3 * radius p)) (filter (inside d p) C)) pivots.

(** * What a certificate is about: also outliers, facilities and other objectives *)

Inductive objective := Sum | Max | Power (P : nat) | Norm (P : nat).
Record instance := {
  size : nat; distance : distances; rule : constraint; aim : objective;
  facility : point -> bool; client : point -> bool;
  color : point -> nat; outliers : list nat (* how many of each color may be left out *) }.

Definition plain n d rule : instance :=
  {| size := n; distance := d; rule := rule; aim := Sum;
     facility := fun _ => true; client := fun _ => true; color := fun _ => 0%nat; outliers := [] |}.

Definition feasible (I : instance) B :=
  well_formed (size I) B /\ meets (rule I) (centers B) /\
  (forall c, In c (centers B) -> facility I c = true) /\
  exists left_out, point_set (size I) left_out /\
    (forall g, members (color I) g left_out <= nth g (outliers I) 0)%nat /\
    forall x, In x (points (size I)) -> client I x = true ->
      In x left_out \/ covered (distance I) B x.

(** A norm is a root, so it is compared by its P-th power: [total] is that of the cost of some
    balls, and [total_of] that of a bound. For other objectives they are the cost and the bound. *)
Fixpoint power (x : Q) (P : nat) := match P with O => 1 | S P => x * power x P end.
Definition total (o : objective) (B : list ball) :=
  match o with
  | Sum => cost B
  | Max => fold_right Qmax 0 (map radius B)
  | Power P | Norm P => sum (fun b => power (radius b) P) B
  end.
Definition total_of (o : objective) (bound : Q) :=
  match o with Norm P => if Qle_bool 0 bound then power bound P else bound | _ => bound end.

Definition lower_bound I bound :=
  forall B, feasible I B -> total_of (aim I) bound <= total (aim I) B.
Definition upper_bound I bound :=
  exists B, feasible I B /\ total (aim I) B <= total_of (aim I) bound.

(** The sets of centers that meet a constraint, and their subsets. *)
Definition independence (rule : constraint) : family :=
  match rule with
  | AtMost k => fun C => (length C <=? k)%nat
  | Quotas group quotas => within_quotas group quotas
  | Independent independent => independent
  end.
