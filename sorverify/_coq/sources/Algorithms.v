(** The paper's algorithms, as corrected, with every random choice enumerated. They can be run. *)

From Coq Require Export Qround.
From SoR Require Export Greedy.

(** Every way to take one entry from each list. *)
Fixpoint choices {X} (lists : list (list X)) : list (list X) :=
  match lists with
  | [] => [[]]
  | xs :: rest => let tails := choices rest in flat_map (fun x => map (cons x) tails) xs
  end.

(** The first entry with the least value. *)
Fixpoint least_by {X} (value : X -> Q) (xs : list X) : option X :=
  match xs with
  | [] => None
  | x :: rest =>
    match least_by value rest with
    | Some y => Some (if Qle_bool (value x) (value y) then x else y)
    | None => Some x
    end
  end.

Definition list_of {X} (x : option X) := match x with Some x => [x] | None => [] end.
Definition of_nat (j : nat) : Q := inject_Z (Z.of_nat j).

(** * Guesses (Lemma 1) *)

Definition intervals (k : nat) (e : Q) : nat :=
  Nat.max 1 (Z.to_nat (Qceiling (of_nat (k - 1) / e))).
Definition grid (m : nat) (largest : Q) : list Q :=
  map (fun j => of_nat j * (largest / of_nat m)) (seq 0 (S m)).

(** A guess has a radius for each pivot in turn, so it is a profile and an assignment in one. *)
Definition guesses n (d : distances) k e : list (list Q) :=
  flat_map (fun '(x, y) => choices (repeat (grid (intervals k e) (d x y)) k))
           (list_prod (points n) (points n)).

(** Skip each bad guess, and keep the cheapest answer. *)
Definition cheapest (attempt : list Q -> option (list ball)) (all : list (list Q)) :=
  least_by cost (flat_map (fun guess => list_of (attempt guess)) all).

Section Attempts.
  Variables (n : nat) (d : distances) (pick : pivot_rule).

  (** * Algorithm 1: the pivots with their guessed radii, unless the radii run out *)

  Fixpoint cover (so_far : list ball) (uncovered : list point) (guess : list Q) :=
    match uncovered, guess with
    | [], _ => Some []
    | _, [] => None
    | _, r :: later =>
      let pivot := Ball (pick so_far uncovered) r in
      let rest := filter (fun x => negb (Qle_bool (d (center pivot) x) (2 * r))) uncovered in
      option_map (cons pivot) (cover (pivot :: so_far) rest later)
    end.
  Definition covering := cover [] (points n).

  Definition attempt (finish : list ball -> option (list ball)) (guess : list Q) :=
    match covering guess with Some pivots => finish pivots | None => None end.

  Definition doubled (pivots : list ball) := map (fun p => Ball (center p) (2 * radius p)) pivots.
  Definition sor_attempt := attempt (fun pivots => Some (doubled pivots)).

  (** * Algorithm 3, repaired: distinct and independent centers, one within r of each pivot *)

  Definition tripled (pivots : list ball) (C : list point) :=
    map (fun '(p, c) => Ball c (3 * radius p)) (combine pivots C).

  Definition transversal (independent : family) (pivots : list ball) :=
    find (fun C => distinct C && independent C)
         (choices (map (fun p => filter (inside d p) (points n)) pivots)).
  Definition matroid_attempt independent :=
    attempt (fun pivots => option_map (tripled pivots) (transversal independent pivots)).

  (** * Algorithm 2: match the pivots to seats, then merge and pad *)

  Variables (group : point -> nat) (quotas : list nat).

  Definition nearest (p : ball) g :=
    least_by (d (center p)) (filter (fun x => group x =? g)%nat (points n)).
  Definition offers (p : ball) :=
    filter (inside d p) (flat_map (fun g => list_of (nearest p g)) (seq 0 (length quotas))).

  (** Two pivots may get the same point, and then take two seats. *)
  Definition matching (pivots : list ball) :=
    find (within_quotas group quotas) (choices (map offers pivots)).

  Definition largest_at (B : list ball) c :=
    fold_right (fun b r => if (center b =? c)%nat then Qmax (radius b) r else r) 0 B.
  (** A ball at each point of [C]: the largest that [B] has there, or else one of radius 0. *)
  Definition merged (B : list ball) (C : list point) := map (fun c => Ball c (largest_at B c)) C.
  Definition padded (C : list point) :=
    greedy (within_quotas group quotas) (nodup Nat.eq_dec C) (points n).

  Definition fair_finish (pivots : list ball) :=
    option_map (fun C => merged (tripled pivots C) (padded C)) (matching pivots).
  Definition fair_attempt := attempt fair_finish.
End Attempts.

Definition first_uncovered : pivot_rule := fun _ uncovered => hd 0%nat uncovered.
