(** How `check --coq` writes an instance's numbers. Coq reads bytes ten times as fast as decimals,
    and unlike its machine integers they add nothing to [Print Assumptions]. *)

From Coq Require Export Strings.Byte.
From SoR Require Export Spec.

(** Digits to the base 256, the most significant first. *)
Inductive numeral :=
| N2 (a b : byte)
| N4 (a b c d : byte)
| N8 (a b c d e f g h : byte)
| Wide (high : numeral) (a b c d e f g h : byte).

Definition append (high : Z) (digits : list byte) : Z :=
  fold_left (fun value digit => 256 * value + Z.of_N (Byte.to_N digit))%Z digits high.

Fixpoint whole (x : numeral) : Z :=
  match x with
  | N2 a b => append 0 [a; b]
  | N4 a b c d => append 0 [a; b; c; d]
  | N8 a b c d e f g h => append 0 [a; b; c; d; e; f; g; h]
  | Wide high a b c d e f g h => append (whole high) [a; b; c; d; e; f; g; h]
  end.

Definition wholes := map whole.
Definition naturals := map (fun x => Z.to_nat (whole x)).
Definition by_point {X} (default : X) (entries : list X) (x : point) := nth x entries default.

(** Row c has the distances from c to the points 0 .. c, in multiples of [unit]. *)
Definition from_triangle (unit : Q) (rows : list (list numeral)) : distances :=
  let table := map (map (fun x => unit * inject_Z (whole x))) rows in
  fun c x => if (x <=? c)%nat then nth x (nth c table []) 0 else nth c (nth x table []) 0.
