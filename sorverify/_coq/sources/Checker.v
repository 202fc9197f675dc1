(** The certificate checker of docs/certificates.md. It can be run. *)

From Coq Require Export Qround.
From SoR Require Export Greedy.
Local Open Scope Z_scope.

(** [forallb] that stops at the first failure, as [&&] does not when the kernel computes. *)
Fixpoint all {X} (f : X -> bool) (xs : list X) : bool :=
  match xs with [] => true | x :: rest => if f x then all f rest else false end.

Definition allowed (I : instance) : family := restricted (facility I) (independence (rule I)).
Definition may_leave_out (I : instance) : family := within_quotas (color I) (outliers I).

(** * The upper bound *)

Definition meets_test (rule : constraint) (C : list point) : bool :=
  independence rule C &&
  match rule with
  | Quotas group quotas =>
    forallb (fun g => members group g C =? nth g quotas 0)%nat (seq 0 (length quotas))
  | _ => true
  end.

Definition accepts_balls (I : instance) (upper : Q) (B : list ball) : bool :=
  let left_out x := client I x && negb (existsb (fun b => inside (distance I) b x) B) in
  distinct (centers B) && forallb (fun c => c <? size I)%nat (centers B) &&
  forallb (fun b => Qle_bool 0 (radius b)) B &&
  meets_test (rule I) (centers B) && forallb (facility I) (centers B) &&
  may_leave_out I (filter left_out (points (size I))) &&
  Qle_bool (total (aim I) B) (total_of (aim I) upper).

(** * The problem in whole steps *)

(** [Qfloor], but quick where the denominator is a power of two, as a float's is. *)
Definition floor (x : Q) : Z :=
  let e := Z.log2 (QDen x) in if Z.shiftl 1 e =? QDen x then Z.shiftr (Qnum x) e else Qfloor x.

(** [f], computed once for each pair of points. *)
Definition tabulated n (f : point -> point -> Z) : point -> point -> Z :=
  let table := map (fun c => map (f c) (points n)) (points n) in
  fun c => let row := nth c table [] in fun x => nth x row 0.

Definition exponent (o : objective) := match o with Power P | Norm P => P | _ => 1%nat end.
Fixpoint zpower (l : Z) (P : nat) := match P with O => 1 | S P => zpower l P * Z.max 0 l end.

(** A solution below the claim has only balls whose lengths fit, at prices within the budget. *)
Record stepped := { len : point -> point -> Z; fits : Z -> bool; price : Z -> Z; budget : Z }.

Definition goal (o : objective) (lower step : Q) : Z :=
  Qceiling (total_of o lower / power step (exponent o)).

Definition in_steps (I : instance) (lower step : Q) : stepped :=
  let G := goal (aim I) lower step in
  let P := exponent (aim I) in
  {| len := tabulated (size I) (fun c x => floor (/ step * distance I c x));
     fits := fun l => zpower l P <? G;
     price := fun l => match aim I with Max => 0 | _ => zpower l P end;
     budget := match aim I with Max => 0 | _ => G - 1 end |}.

(** * A tree of cases *)

Record split := { among : option (list point); min_length : Z; at_most : Z }.
Record leaf := { support : list point; weights : list Z; multipliers : list Z }.
Inductive node := Split (s : split) | Leaf (l : leaf).

(** A split, and whether the case is "more". *)
Definition case := (split * bool)%type.
Definition sign (c : case) := if snd c then 1 else -1.
Definition count (c : case) := if snd c then at_most (fst c) + 1 else at_most (fst c).
Definition applies (s : split) (c : point) :=
  match among s with Some listed => mem c listed | None => true end.

(** Is [nodes], in preorder, one whole subtree for each path that is [due], with good nodes? *)
Fixpoint walk (good : list case -> node -> bool) (due : list (list case)) (nodes : list node) :=
  match nodes, due with
  | [], [] => true
  | node :: rest, path :: later =>
    if good path node then
      match node with
      | Split s => walk good ((path ++ [(s, false)]) :: (path ++ [(s, true)]) :: later) rest
      | Leaf _ => walk good later rest
      end
    else false
  | _, _ => false
  end.

Definition node_is_well_formed (I : instance) (path : list case) (node : node) : bool :=
  let exist := forallb (fun x => x <? size I)%nat in
  match node with
  | Split s => match among s with Some listed => exist listed | None => true end
  | Leaf l =>
    (length (weights l) =? length (support l))%nat && (length (multipliers l) =? length path)%nat &&
    exist (support l) && forallb (Z.leb 0) (weights l) && forallb (Z.leb 0) (multipliers l) &&
    forallb (fun e => client I (fst e) || (snd e =? 0)) (combine (support l) (weights l))
  end.

Module Rewards := ByKey Z.

Section Leaves.
  Variables (I : instance) (R : stepped) (D : Z).

  (** A reward is the length from which a ball earns it, and an amount. *)
  Definition rewards (weighted : list (point * Z)) (cases : list (case * Z)) (c : point) :=
    let row := len R c in
    map (fun e => (row (fst e), snd e)) weighted ++
    map (fun e => (min_length (fst (fst e)), sign (fst e) * snd e))
        (filter (fun e => applies (fst (fst e)) c) cases).

  (** The least net cost of a ball of the length [l] or more, from rewards in rising order. *)
  Fixpoint scan (earned l : Z) (sorted : list (Z * Z)) : Z :=
    match sorted with
    | [] => D * price R l - earned
    | (reach, amount) :: rest =>
      if reach <=? l then scan (earned + amount) l rest
      else Z.min (D * price R l - earned) (scan (earned + amount) reach rest)
    end.
  Definition rho (offered : list (Z * Z)) :=
    scan 0 0 (Rewards.sort (filter (fun r => fits R (fst r)) offered)).

  Definition weight_of (weighted : list (point * Z)) (x : point) :=
    zsum (fun e => if (fst e =? x)%nat then snd e else 0) weighted.

  (** The second term takes off the largest weights of each color, as many as may be left out. *)
  Definition left_side weighted cases :=
    zsum snd weighted
    + least_weight (size I) (may_leave_out I) (fun x => -1 * weight_of weighted x)
    + zsum (fun e => sign (fst e) * snd e * count (fst e)) cases
    + least_weight (size I) (allowed I) (fun c => rho (rewards weighted cases c)).

  Definition node_holds (path : list case) (node : node) : bool :=
    match node with
    | Split _ => true
    | Leaf l =>
      D * budget R <? left_side (combine (support l) (weights l)) (combine path (multipliers l))
    end.
End Leaves.

Definition accepts_tree (I : instance) (lower step : Q) (D : Z) (nodes : list node) : bool :=
  let R := in_steps I lower step in
  let nothing_to_prove := goal (aim I) lower step <=? 0 in
  let good path node :=
    if node_is_well_formed I path node
    then (if nothing_to_prove then true else node_holds I R D path node) else false in
  negb (Qle_bool step 0) && (0 <? D) && walk good [[]] nodes.

(** * An enumeration *)

(** The first point of [todo] is left out or in some ball, which shrinks until a point of [todo] is
    on its rim. True if no such choices cover [todo] with the [money] that is left. *)
Fixpoint no_cover (I : instance) (R : stepped) (fuel : nat) (chosen out todo : list point) money :=
  match fuel, todo with
  | O, _ | _, [] => false
  | S fuel, p :: rest =>
    let refuted_at c :=
      let row := len R c in
      let near := row p in
      let affordable l := if near <=? l then fits R l && (price R l <=? money) else false in
      let refuted l :=
        no_cover I R fuel (c :: chosen) out (filter (fun x => l <? row x) rest)
                 (money - price R l) in
      if mem c chosen || negb (affordable near) then true
      else if allowed I (c :: chosen)
      then all refuted (nodup Z.eq_dec (filter affordable (map row todo))) else true in
    if all refuted_at (points (size I))
    then (if may_leave_out I (p :: out)
          then no_cover I R fuel chosen (p :: out) rest money else true)
    else false
  end.

(** Any order will do, and the budget runs out soonest with the remote points first. *)
Definition remote_first (I : instance) (R : stepped) : list point :=
  let remoteness x := zsum (fun c => len R c x) (points (size I)) in
  map snd (Points.sort (map (fun x => (- remoteness x, x)) (filter (client I) (points (size I))))).

(** With a step that divides every distance, nothing is rounded away. *)
Definition accepts_enumeration (I : instance) (lower step : Q) : bool :=
  let R := in_steps I lower step in
  negb (Qle_bool step 0) &&
  if goal (aim I) lower step <=? 0 then true
  else no_cover I R (size I) [] [] (remote_first I R) (budget R).
