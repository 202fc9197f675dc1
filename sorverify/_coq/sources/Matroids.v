(** The constraints that are matroids. *)

From SoR Require Export Lists.
Local Open Scope nat_scope.

Lemma cardinality_matroid n k : matroid n (independence (AtMost k)).
Proof.
  split; unfold hereditary, independence; [reflexivity | |].
  - intros A B [Distinct _] _ Sub. rewrite !Nat.leb_le.
    pose proof (NoDup_incl_length Distinct Sub). lia.
  - intros A B _ [Distinct _] _ Small%Nat.leb_le Longer.
    destruct (longer_has_more A B Distinct Longer) as (e & ? & ?).
    exists e. rewrite Nat.leb_le. simpl. intuition lia.
Qed.

Section Groups.
  Variable group : point -> nat.

  Lemma members_cons g x A :
    members group g (x :: A) = (if group x =? g then 1 else 0) + members group g A.
  Proof. unfold members. simpl. now destruct (group x =? g). Qed.

  Lemma members_app g A B : members group g (A ++ B) = members group g A + members group g B.
  Proof. unfold members. now rewrite filter_app, app_length. Qed.

  Lemma members_perm g A B : Permutation A B -> members group g A = members group g B.
  Proof. induction 1; rewrite ?members_cons; lia. Qed.

  Lemma members_incl g A B : NoDup A -> incl A B -> members group g A <= members group g B.
  Proof.
    intros Distinct Sub. apply NoDup_incl_length; [now apply NoDup_filter|].
    intros x. rewrite !filter_In. intuition.
  Qed.

  Lemma some_member g A : 0 < members group g A -> exists x, In x A /\ group x = g.
  Proof.
    induction A as [|a A IH]; [easy|]. rewrite members_cons.
    destruct (Nat.eqb_spec (group a) g); [exists a; simpl; auto|].
    intros (x & ? & ?)%IH. exists x. simpl. auto.
  Qed.

  Lemma within_quotas_iff quotas A :
    within_quotas group quotas A = true <-> forall g, members group g A <= nth g quotas 0.
  Proof.
    unfold within_quotas. rewrite forallb_forall. split; intros H g; [|now rewrite Nat.leb_le].
    destruct (Nat.eq_0_gt_0_cases (members group g A)) as [|(x & ? & <-)%some_member]; [lia|].
    now apply Nat.leb_le, H, in_map.
  Qed.

  Lemma some_group_has_more A : forall B,
    length A < length B -> exists g, members group g A < members group g B.
  Proof.
    intros B. revert A. induction B as [|b B IH]; intros A Longer; [easy|].
    destruct (Nat.eq_0_gt_0_cases (members group (group b) A))
      as [|(a & (rest & P)%take_out & Same)%some_member].
    - exists (group b). rewrite members_cons, Nat.eqb_refl. lia.
    - destruct (IH rest) as (g & ?); [rewrite P in Longer; simpl in Longer; lia|].
      exists g. rewrite (members_perm g _ _ P), !members_cons, Same. lia.
  Qed.

  Lemma free_seat quotas g A B :
    NoDup B -> within_quotas group quotas A = true ->
    members group g A < members group g B <= nth g quotas 0 ->
    exists e, In e B /\ ~ In e A /\ within_quotas group quotas (e :: A) = true.
  Proof.
    intros Distinct Within [Fewer Room].
    destruct (longer_has_more _ _ (NoDup_filter _ Distinct) Fewer) as (e & [? E]%filter_In & New).
    exists e. rewrite filter_In in New. repeat split; [tauto.. |].
    apply Nat.eqb_eq in E. rewrite within_quotas_iff in *. intros h. rewrite members_cons, E.
    destruct (Nat.eqb_spec g h) as [<-|]; [lia | apply Within].
  Qed.

  Lemma partition_matroid n quotas : matroid n (within_quotas group quotas).
  Proof.
    split; [reflexivity | |].
    - intros A B [Distinct _] _ Sub. rewrite !within_quotas_iff. intros H g.
      now rewrite (members_incl g A B).
    - intros A B _ [Distinct _] WithinA WithinB (g & More)%some_group_has_more.
      rewrite within_quotas_iff in WithinB. apply (free_seat quotas g); auto.
  Qed.
End Groups.

Lemma quotas_bound_size group quotas A :
  (forall g, members group g A <= nth g quotas 0) -> length A <= list_sum quotas.
Proof.
  revert group A. induction quotas as [|q quotas IH]; intros group A H.
  - destruct A as [|x A]; [reflexivity|]. specialize (H (group x)). unfold members in H.
    simpl in H. rewrite Nat.eqb_refl in H. now destruct (group x).
  - set (others := filter (fun x => negb (group x =? 0)) A).
    assert (length A = members group 0 A + length others /\
            forall g, members (fun x => pred (group x)) g others = members group (S g) A)
              as [-> Shift].
    { clear. unfold members. subst others. induction A as [|x A [IH1 IH2]]; [easy|]. simpl.
      destruct (group x) as [|h] eqn:E; simpl; (split; [lia|]); [assumption|].
      intros g. rewrite E. simpl. destruct (h =? g); simpl; auto. }
    apply Nat.add_le_mono; [apply (H 0)|].
    apply (IH (fun x => pred (group x))). intros g. rewrite Shift. apply (H (S g)).
Qed.

Lemma meets_independence rule C : meets rule C -> independence rule C = true.
Proof.
  destruct rule; simpl; [apply Nat.leb_le | | easy].
  intros H. apply within_quotas_iff. intros g. now rewrite H.
Qed.

(** Points that are no facilities become loops. *)
Definition restricted (keep : point -> bool) (independent : family) : family :=
  fun C => independent C && forallb keep C.

Lemma restricted_hereditary n keep independent :
  hereditary n independent -> hereditary n (restricted keep independent).
Proof.
  intros H A B ? ? ?. unfold restricted. rewrite !andb_true_iff, !forallb_forall.
  intros [? ?]. split; [apply (H A B)|]; auto.
Qed.

Lemma restricted_matroid n keep independent :
  matroid n independent -> matroid n (restricted keep independent).
Proof.
  intros [Empty Subsets Exchange]. split; [|now apply restricted_hereditary|]; unfold restricted.
  - now rewrite Empty.
  - intros A B SetA SetB [IndA KeepA]%andb_prop [IndB KeepB]%andb_prop Longer.
    destruct (Exchange A B) as (e & ? & ? & Ind); auto.
    exists e. rewrite forallb_forall in KeepB. simpl. now rewrite Ind, KeepA, KeepB.
Qed.

(** The subsets of some listed sets. An enumeration needs no more of a matroid than this. *)
Definition subsets_of (bases : list (list point)) : family :=
  fun C => existsb (fun basis => forallb (fun c => mem c basis) C) bases.

Lemma subsets_of_hereditary n bases : hereditary n (subsets_of bases).
Proof.
  intros A B _ _ Sub (basis & ? & H)%existsb_exists. apply existsb_exists. exists basis.
  rewrite forallb_forall in *. auto.
Qed.
