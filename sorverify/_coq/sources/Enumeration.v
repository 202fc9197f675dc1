(** An enumeration that finds no cover proves its bound. *)

From SoR Require Export Rounding.
Local Open Scope Z_scope.

Section Enumeration.
  Variables (I : instance) (R : stepped).
  Hypotheses (Monotone : monotone R) (Hereditary : hereditary (size I) (allowed I)).

  Lemma allowed_subset A B :
    good (size I) (allowed I) B -> point_set (size I) A -> incl A B -> good (size I) (allowed I) A.
  Proof. intros [? ?] ? ?. split; [|apply (Hereditary A B)]; easy. Qed.

  (** The balls [S] and the outliers [O] are the part of a cover that the search has yet to take. *)
  Lemma search_meets_the_cover fuel : forall chosen out todo money S O,
    NoDup todo -> good (size I) (allowed I) (map fst S ++ chosen) ->
    (forall g, members (color I) g O + members (color I) g out <= nth g (outliers I) 0)%nat ->
    (forall b, In b S -> fits R (snd b) = true) -> zsum (fun b => price R (snd b)) S <= money ->
    (forall x, In x todo -> In x O \/ exists b, In b S /\ len R (fst b) x <= snd b) ->
    no_cover I R fuel chosen out todo money <> true.
  Proof.
    induction fuel as [|fuel IH]; intros chosen out [|p rest] money S O; try easy.
    intros [New Distinct]%NoDup_cons_iff Good Few Fits Price Covers. cbn [no_cover].
    destruct (all _ (points _)) eqn:Balls; [|easy].
    destruct (Covers p (in_eq _ _)) as [(O' & P)%take_out | ([c l] & (S' & P)%take_out & Near)].
    - clear Balls.
      assert (Few' : forall g, (members (color I) g O' + members (color I) g (p :: out)
                                <= nth g (outliers I) 0)%nat).
      { intros g. rewrite <- Few, (members_perm _ _ _ _ P), !members_cons. lia. }
      replace (may_leave_out I (p :: out)) with true
        by (symmetry; apply within_quotas_iff; intros g; rewrite <- Few'; lia).
      apply (IH _ _ _ _ S O'); try easy. intros x X.
      destruct (Covers x (or_intror X)) as [[<-|]%(Permutation_in _ P)|]; tauto.
    - exfalso. cbn [fst snd] in Near.
      (* The ball shrinks to the farthest point that it holds of those still to cover. *)
      set (held := filter (fun x => len R c x <=? l) (p :: rest)).
      assert (Held : forall x, In x held <-> In x (p :: rest) /\ len R c x <= l)
        by (intros; unfold held; now rewrite filter_In, Z.leb_le).
      destruct (has_largest (fun x => inject_Z (len R c x)) held p)
        as (rim & [Rim Inner]%Held & Top);
        [apply Held; auto using in_eq|].
      setoid_rewrite <- Zle_Qle in Top. setoid_rewrite Held in Top. clear held Held.
      rewrite (zsum_perm _ _ _ P) in Price. simpl in Price.
      assert (0 <= zsum (fun b => price R (snd b)) S')
        by (apply zsum_nonneg; intros b _; apply (Monotone _ _ (Z.le_refl _))).
      assert (Affordable : forall l', len R c p <= l' <= l ->
                (if len R c p <=? l' then fits R l' && (price R l' <=? money) else false) = true).
      { intros l' [->%Z.leb_le [? ->]%Monotone]; [apply Z.leb_le; lia|].
        apply (Fits (c, l)). rewrite P. now left. }
      assert (Moved : Permutation (map fst S ++ chosen) (map fst S' ++ c :: chosen))
        by (rewrite P; apply Permutation_middle).
      pose proof (point_set_perm _ _ _ Moved (proj1 Good)) as Set'.
      apply (fun G => allowed_subset _ _ G Set') in Good; [|intros x; now rewrite Moved].
      apply point_set_app in Set' as [Set' _].
      destruct (allowed_subset _ _ Good Set') as [(Center & Unused & _)%point_set_cons Allowed];
        [apply incl_appr, incl_refl|].
      apply (fun H => all_forall _ _ c H Center) in Balls. cbv beta zeta in Balls.
      rewrite Affordable, Allowed in Balls by lia. destruct (mem_spec c chosen); [easy|].
      cbn [orb negb] in Balls. apply (all_forall _ _ (len R c rim)) in Balls.
      2: { apply nodup_In, filter_In.
           split; [now apply in_map | apply Affordable; auto using in_eq]. }
      revert Balls. apply (IH _ _ _ _ S' O); [now apply NoDup_filter | easy | easy | | |].
      + intros b ?. apply Fits. rewrite P. now right.
      + destruct (Monotone _ _ Inner). lia.
      + intros x [X Far%Z.ltb_lt]%filter_In. specialize (Top x).
        destruct (Covers x (or_intror X)) as [|(b & [<-|]%(Permutation_in _ P) & ?)]; eauto.
        simpl in *. intuition lia.
  Qed.
End Enumeration.

Theorem enumeration_sound I lower step : hereditary (size I) (independence (rule I)) ->
  accepts_enumeration I lower step = true -> lower_bound I lower.
Proof.
  intros Hereditary [Step Search]%andb_prop.
  apply (lower_bound_by_steps I lower step); [now destruct (Qle_spec step 0)|].
  intros Goal S out [Good [_ Few] Fits Price Covers].
  rewrite (proj2 (Z.leb_gt _ _) Goal) in Search. revert Search.
  assert (Clients : forall R, Permutation (remote_first I R) (filter (client I) (points (size I)))).
  { intros. unfold remote_first. now rewrite <- Points.Permuted_sort, map_map, map_id. }
  apply search_meets_the_cover with S out.
  - apply in_steps_monotone.
  - now apply restricted_hereditary.
  - rewrite Clients. apply NoDup_filter, seq_NoDup.
  - now rewrite app_nil_r.
  - intros g. rewrite Nat.add_0_r. now apply within_quotas_iff.
  - apply Fits.
  - apply Price.
  - intros x. rewrite Clients. intros [? ?]%filter_In. auto.
Qed.
