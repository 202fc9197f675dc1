(** The greedy algorithm: its set is maximal, and on a matroid it is the cheapest. *)

From Coq Require Import Orders Mergesort Sorted.
From SoR Require Export Matroids.
Local Open Scope Z_scope.

(** Pairs in the order of their first part. *)
Module ByKey (Value : Typ).
  Module Order <: TotalLeBool.
    Definition t := (Z * Value.t)%type.
    Definition leb (a b : t) := fst a <=? fst b.
    Lemma leb_total a b : leb a b = true \/ leb b a = true.
    Proof. unfold leb. rewrite !Z.leb_le. lia. Qed.
  End Order.
  Include Sort Order.

  Lemma sorted pairs : StronglySorted (fun a b => fst a <= fst b) (sort pairs).
  Proof.
    apply Sorted_StronglySorted; [intros a b c; lia|].
    induction (Sorted_sort pairs) as [|a l _ IH Next]; constructor; [easy|].
    destruct Next; constructor. now apply Z.leb_le.
  Qed.
End ByKey.
Module Points := ByKey Nat.

Section Greedy.
  Variables (n : nat) (independent : family).

  Fixpoint greedy (chosen order : list point) : list point :=
    match order with
    | [] => chosen
    | x :: rest =>
      if negb (mem x chosen) && independent (x :: chosen)
      then greedy (x :: chosen) rest else greedy chosen rest
    end.

  (** The least weight of an independent set: take the points of negative weight, least first. *)
  Definition least_weight (w : point -> Z) : Z :=
    let gainful := filter (fun pair => fst pair <? 0) (map (fun x => (w x, x)) (points n)) in
    zsum w (greedy [] (map snd (Points.sort gainful))).

  Definition good A := point_set n A /\ independent A = true.
  Hypothesis M : matroid n independent.

  Lemma good_subset A B : good B -> NoDup A -> incl A B -> good A.
  Proof.
    intros [SetB IndB] Distinct Sub.
    assert (SetA : point_set n A) by (split; [|apply (incl_tran Sub), SetB]; assumption).
    split; [|apply (subsets _ _ M A B)]; assumption.
  Qed.

  Lemma greedy_step x chosen : In x (points n) -> good chosen ->
    BoolSpec (good (x :: chosen)) (~ good (x :: chosen))
             (negb (mem x chosen) && independent (x :: chosen)).
  Proof.
    intros ? [? _]. pose proof (point_set_cons n x chosen). unfold good.
    destruct (mem_spec x chosen), (independent (x :: chosen)); constructor; intuition discriminate.
  Qed.

  Lemma greedy_maximal order : forall chosen, incl order (points n) -> good chosen ->
    let result := greedy chosen order in
    good result /\ incl chosen result /\ forall x, In x order -> ~ good (x :: result).
  Proof.
    induction order as [|x rest IH]; intros chosen Sub Good; simpl; [auto using incl_refl|].
    apply incl_cons_inv in Sub as [Point Sub].
    destruct (greedy_step x chosen Point Good) as [More|Bad].
    - destruct (IH _ Sub More) as (? & [? ?]%incl_cons_inv & ?). repeat (split; [assumption|]).
      intros y [<-|?]; [|auto]. now intros [(_ & ? & _)%point_set_cons _].
    - destruct (IH _ Sub Good) as (? & Kept & ?). repeat (split; [assumption|]).
      intros y [<-|?]; [|auto]. intros More. apply Bad, (good_subset _ _ More).
      + destruct More as [(_ & ? & _)%point_set_cons _]. constructor; [auto | apply Good].
      + auto using incl_cons, in_eq, incl_tl.
  Qed.

  (** The exchange axiom, used as often as it takes. *)
  Lemma augment A B : good A -> good B ->
    exists E, incl E B /\ good (E ++ A) /\ (length B <= length E + length A)%nat.
  Proof.
    intros GoodA GoodB.
    enough (forall m, m <= length B -> exists E, incl E B /\ good (E ++ A) /\
        m <= length E + length A)%nat
      by auto.
    induction m as [|m IH]; intros Bound; [exists []; auto using incl_nil_l with arith|].
    destruct IH as (E & Sub & Good & Size); [lia|].
    destruct (le_lt_dec (S m) (length E + length A)); [eauto|].
    destruct (exchange _ _ M (E ++ A) B) as (e & InB & New & Ind);
      [apply Good | apply GoodB | apply Good | apply GoodB | rewrite app_length; lia |].
    exists (e :: E). split; [now apply incl_cons|]. split; [|simpl; lia].
    split; [|assumption]. apply point_set_cons.
    split; [now apply GoodB | split; [easy | apply Good]].
  Qed.

  Lemma all_but_one (w : point -> Z) least E : forall T,
    NoDup E -> incl E T -> (length T <= S (length E))%nat ->
    least <= 0 -> (forall t, In t T -> least <= w t) -> least + zsum w E <= zsum w T.
  Proof.
    induction E as [|e E IH]; intros T Distinct Sub Size Negative Least.
    - destruct T as [|t [|]]; simpl in *; [lia | specialize (Least t); lia | lia].
    - apply NoDup_cons_iff in Distinct as [New Distinct].
      apply incl_cons_inv in Sub as [(rest & P)%take_out Sub].
      rewrite (zsum_perm w _ _ P). rewrite P in Size. simpl in *.
      enough (least + zsum w E <= zsum w rest) by lia. apply IH; [easy | | lia | easy |].
      + intros y H. destruct (Permutation_in _ P (Sub y H)); now subst.
      + intros t H. apply Least. rewrite P. now right.
  Qed.

  Lemma distinct_prefix (A B : list point) : NoDup (A ++ B) -> NoDup A.
  Proof.
    induction B as [|b B IH]; [now rewrite app_nil_r | intros ?%NoDup_remove_1; auto].
  Qed.

  (** No way to go on from [chosen] is cheaper than greedy's. If greedy takes x, any other way
      can take x too, in place of at most one point that weighs no less. *)
  Lemma greedy_cheapest w order :
    StronglySorted (fun x y => w x <= w y) order ->
    (forall x, In x order -> In x (points n) /\ w x <= 0) ->
    forall chosen T, good chosen -> incl T order -> good (T ++ chosen) ->
    zsum w (greedy chosen order) <= zsum w T + zsum w chosen.
  Proof.
    induction 1 as [|x rest _ IH Least]; intros Gainful chosen T Good Sub GoodT; simpl.
    { now rewrite (incl_l_nil Sub). }
    specialize (IH (fun y H => Gainful y (or_intror H))).
    destruct (Gainful x (in_eq _ _)) as [Point Negative].
    destruct (greedy_step x chosen Point Good) as [More|Bad].
    - destruct (augment _ _ More GoodT) as (E & SubE & GoodE & Size).
      destruct (point_set_app _ _ _ (proj1 GoodE)) as [_ New]. simpl in New.
      assert (InT : incl E T).
      { intros e H. specialize (New e H). destruct (in_app_or _ _ _ (SubE e H)); tauto. }
      rewrite (IH _ E More);
        [|intros e H; specialize (New e H); destruct (Sub e (InT e H)); tauto|easy].
      enough (w x + zsum w E <= zsum w T) by (simpl; lia).
      apply all_but_one; [eapply distinct_prefix, GoodE | easy | | easy |].
      + rewrite app_length in Size. simpl in Size. lia.
      + rewrite Forall_forall in Least. intros t [<-|?]%Sub; [lia | auto].
    - apply IH; [easy | | easy]. intros t H. destruct (Sub t H) as [<-|]; [|easy].
      destruct Bad. apply (good_subset _ _ GoodT).
      + constructor; [now apply (point_set_app _ _ _ (proj1 GoodT)) | apply Good].
      + auto using incl_cons, in_or_app, incl_appr, incl_refl.
  Qed.

  Theorem least_weight_is_least w C :
    point_set n C -> independent C = true -> least_weight w <= zsum w C.
  Proof.
    intros SetC IndC. unfold least_weight. set (gainful := filter _ _).
    assert (Pairs : forall v x, In (v, x) (Points.sort gainful) <-> v = w x /\ In x (points n) /\
        v < 0).
    { intros v x. rewrite <- (Points.Permuted_sort gainful). unfold gainful.
      rewrite filter_In, in_map_iff, Z.ltb_lt. split.
      - now intros [(y & [= <- <-] & ?) ?].
      - intros (-> & ? & ?). eauto. }
    set (T := filter (fun x => w x <? 0) C).
    rewrite greedy_cheapest with (T := T).
    - simpl. unfold T. rewrite Z.add_0_r, zsum_filter. apply zsum_le.
      intros x _. destruct (Z.ltb_spec (w x) 0); lia.
    - assert (Keys : Forall (fun p => fst p = w (snd p)) (Points.sort gainful)).
      { apply Forall_forall. now intros [v x] ?%Pairs. }
      clear Pairs. induction (Points.sorted gainful) as [|p ps _ IH Least]; simpl; constructor;
        inversion_clear Keys as [|? ? Key Others]; [auto|].
      rewrite Forall_map. rewrite Forall_forall in *. intros q H. rewrite <- Key, <- Others; auto.
    - intros x ([v y] & <- & (-> & ? & ?)%Pairs)%in_map_iff. simpl. split; [easy | lia].
    - split; [apply point_set_nil | apply M].
    - intros x [? ?%Z.ltb_lt]%filter_In. apply in_map_iff. exists (w x, x).
      rewrite Pairs. destruct SetC. auto.
    - rewrite app_nil_r.
      apply (good_subset _ C); [easy | apply NoDup_filter, SetC | apply incl_filter].
  Qed.
End Greedy.
