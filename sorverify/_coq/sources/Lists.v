(** Facts about lists and sums that the standard library lacks. *)

From Coq Require Export Lia Lqa Permutation.
From SoR Require Export Spec.

Definition mem (x : point) (A : list point) := existsb (Nat.eqb x) A.

Lemma mem_spec x A : reflect (In x A) (mem x A).
Proof.
  apply iff_reflect. unfold mem. rewrite existsb_exists. split.
  - exists x. auto using Nat.eqb_refl.
  - intros (y & H & ->%Nat.eqb_eq). exact H.
Qed.

Fixpoint distinct (A : list point) :=
  match A with [] => true | x :: rest => negb (mem x rest) && distinct rest end.

Lemma distinct_iff A : distinct A = true <-> NoDup A.
Proof.
  induction A as [|x A IH]; simpl; [split; auto using NoDup_nil|].
  rewrite NoDup_cons_iff, <- IH. destruct (mem_spec x A); simpl; intuition congruence.
Qed.

Lemma in_points n x : In x (points n) <-> (x < n)%nat.
Proof. unfold points. rewrite in_seq. lia. Qed.

Lemma point_set_nil n : point_set n [].
Proof. split; [constructor | intros ? []]. Qed.

Lemma point_set_cons n x A :
  point_set n (x :: A) <-> In x (points n) /\ ~ In x A /\ point_set n A.
Proof.
  unfold point_set. rewrite NoDup_cons_iff. split.
  - intros (? & ?%incl_cons_inv). tauto.
  - intuition auto using incl_cons.
Qed.

Lemma point_set_app n A B : point_set n (A ++ B) -> point_set n B /\ forall x, In x A -> ~ In x B.
Proof.
  induction A as [|a A IH]; simpl; [tauto|].
  intros (_ & New & (? & ?)%IH)%point_set_cons. split; [assumption|].
  intros x [<-|?]; auto using in_or_app.
Qed.

Lemma point_set_perm n A B : Permutation A B -> point_set n A -> point_set n B.
Proof. intros P [? Sub]. split; [rewrite <- P | intros x; rewrite <- P]; auto. Qed.

Lemma point_set_filter n f A : point_set n A -> point_set n (filter f A).
Proof. intros [? Sub]. split; [now apply NoDup_filter | intros x [? _]%filter_In; auto]. Qed.

Lemma take_out {X} (x : X) xs : In x xs -> exists rest, Permutation xs (x :: rest).
Proof. intros (a & b & ->)%in_split. exists (a ++ b). symmetry. apply Permutation_middle. Qed.

Lemma longer_has_more (A B : list point) :
  NoDup B -> (length A < length B)%nat -> exists e, In e B /\ ~ In e A.
Proof.
  intros Distinct Longer. destruct (find (fun e => negb (mem e A)) B) as [e|] eqn:Found.
  - apply find_some in Found. exists e. destruct (mem_spec e A); intuition discriminate.
  - enough (length B <= length A)%nat by lia. apply NoDup_incl_length; [assumption|].
    intros e H%(find_none _ _ Found). now destruct (mem_spec e A).
Qed.

Lemma has_largest {X} (f : X -> Q) xs x :
  In x xs -> exists top, In top xs /\ forall y, In y xs -> f y <= f top.
Proof.
  revert x. induction xs as [|a [|b xs] IH]; intros x H; [easy | |].
  - exists a. split; [now left | intros y [<-|[]]; lra].
  - destruct (IH b) as (top & ? & Top); [now left|].
    destruct (Qlt_le_dec (f top) (f a)); [exists a | exists top];
      (split; [auto using in_eq, in_cons | intros y [<-|?%Top]; lra]).
Qed.

Lemma Qle_spec x y : BoolSpec (x <= y) (y < x) (Qle_bool x y).
Proof.
  destruct (Qle_bool x y) eqn:E; constructor; [now apply Qle_bool_iff|].
  apply Qnot_le_lt. rewrite <- Qle_bool_iff. congruence.
Qed.

(** * Sums *)

Lemma sum_perm {X} (f : X -> Q) xs ys : Permutation xs ys -> sum f xs == sum f ys.
Proof. induction 1; simpl; lra. Qed.

Lemma sum_nonneg {X} (f : X -> Q) xs : (forall x, In x xs -> 0 <= f x) -> 0 <= sum f xs.
Proof.
  intros H%Forall_forall. induction H; simpl; lra.
Qed.

Lemma sum_incl {X} (f : X -> Q) xs : forall ys,
  NoDup xs -> incl xs ys -> (forall y, In y ys -> 0 <= f y) -> sum f xs <= sum f ys.
Proof.
  induction xs as [|x xs IH]; intros ys Distinct Sub Nonneg; [now apply sum_nonneg|].
  apply NoDup_cons_iff in Distinct as [New Distinct].
  apply incl_cons_inv in Sub as [(rest & P)%take_out Sub].
  rewrite (sum_perm f _ _ P). simpl. apply Qplus_le_r, IH; [assumption | |].
  - intros y H. destruct (Permutation_in _ P (Sub y H)); now subst.
  - intros y H. apply Nonneg. rewrite P. now right.
Qed.

Local Open Scope Z_scope.

Definition zsum {X} (f : X -> Z) (xs : list X) := fold_right (fun x s => f x + s) 0 xs.

Section IntegerSums.
  Context {X : Type}.
  Implicit Types f g : X -> Z.

  Lemma zsum_app f xs ys : zsum f (xs ++ ys) = zsum f xs + zsum f ys.
  Proof. induction xs; simpl; lia. Qed.

  Lemma zsum_perm f xs ys : Permutation xs ys -> zsum f xs = zsum f ys.
  Proof. induction 1; simpl; lia. Qed.

  Lemma zsum_le f g xs : (forall x, In x xs -> f x <= g x) -> zsum f xs <= zsum g xs.
  Proof. intros H%Forall_forall. induction H; simpl; lia. Qed.

  Lemma zsum_ext f g xs : (forall x, f x = g x) -> zsum f xs = zsum g xs.
  Proof. intros H. induction xs; simpl; congruence. Qed.

  Lemma zsum_zero xs : zsum (fun _ : X => 0) xs = 0.
  Proof. now induction xs. Qed.

  Lemma zsum_nonneg f xs : (forall x, In x xs -> 0 <= f x) -> 0 <= zsum f xs.
  Proof. intros H%zsum_le. now rewrite zsum_zero in H. Qed.

  Lemma zsum_term f xs x : (forall y, 0 <= f y) -> In x xs -> f x <= zsum f xs.
  Proof.
    intros Nonneg (rest & ->%(zsum_perm f))%take_out. simpl.
    enough (0 <= zsum f rest) by lia. now apply zsum_nonneg.
  Qed.

  Lemma zsum_add f g xs : zsum (fun x => f x + g x) xs = zsum f xs + zsum g xs.
  Proof. induction xs; simpl; lia. Qed.

  Lemma zsum_mul a f xs : zsum (fun x => a * f x) xs = a * zsum f xs.
  Proof. induction xs; simpl; lia. Qed.

  Lemma zsum_filter f keep xs :
    zsum f (filter keep xs) = zsum (fun x => if keep x then f x else 0) xs.
  Proof. induction xs as [|x]; simpl; [|destruct (keep x); simpl]; lia. Qed.
End IntegerSums.

Lemma zsum_map {X Y} (f : Y -> Z) (h : X -> Y) xs : zsum f (map h xs) = zsum (fun x => f (h x)) xs.
Proof. induction xs; simpl; congruence. Qed.

Lemma zsum_swap {X Y} (f : X -> Y -> Z) xs ys :
  zsum (fun x => zsum (f x) ys) xs = zsum (fun y => zsum (fun x => f x y) xs) ys.
Proof. induction xs as [|x xs IH]; simpl; [now rewrite zsum_zero | now rewrite zsum_add, IH]. Qed.
