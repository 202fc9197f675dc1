"""The grid's rounding error and the spending of epsilon: the paper's, and then that of `fpt`.

Counts such as k are reals here, which covers every whole value and keeps the theory decidable.
"""

from .queries import Formula, Lemma, Term, z3

_SCOPE = "all real values, every k and every epsilon > 0"
_REAL_ARITHMETIC = f"{_SCOPE}; in real arithmetic, not in floats"


def _least(a: Term, b: Term) -> Term:
    return z3.If(a <= b, a, b)


def _grid_rounding(error: str = "1") -> Formula:
    optimal, step, level, done, guessed_sum, optimal_sum = z3.Reals(
        "optimal step level done guessed_sum optimal_sum"
    )
    allowed = z3.RealVal(error) * step
    is_ceiling = z3.And(level - 1 < optimal / step, optimal / step <= level)
    guess = level * step
    return Formula(
        [
            step > 0,
            optimal >= 0,
            is_ceiling,
            done >= 0,
            guessed_sum <= optimal_sum + done * allowed,
        ],
        z3.And(
            optimal <= guess, guessed_sum + guess <= optimal_sum + optimal + (done + 1) * allowed
        ),
        nontrivial=[level == 2, done == 1, guess > optimal],
    )


def _grid_profile(error: str = "1", fineness: str = "1") -> Formula:
    k, epsilon, intervals, step, largest, opt, guessed = z3.Reals(
        "k epsilon intervals step largest opt guessed"
    )
    return Formula(
        [
            *(k >= 1, epsilon > 0, largest >= 0, largest <= opt),
            *(intervals >= 1, intervals * epsilon >= z3.RealVal(fineness) * (k - 1)),
            step * intervals == largest,
            guessed <= opt + (k - 1) * step,
        ],
        guessed <= (1 + z3.RealVal(error) * epsilon) * opt,
        nontrivial=[k == 3, guessed > opt],
    )


def _ratio(factor: str, claimed: str | None = None, divisor: str | None = None) -> Formula:
    epsilon, opt, guessed, cost = z3.Reals("epsilon opt guessed cost")
    grid_epsilon = epsilon / z3.RealVal(divisor or factor)
    return Formula(
        [
            *(epsilon > 0, opt >= 0),
            guessed <= (1 + grid_epsilon) * opt,
            cost <= z3.RealVal(factor) * guessed,
        ],
        cost <= (z3.RealVal(claimed or factor) + epsilon) * opt,
        nontrivial=[cost > z3.RealVal(factor) * opt],
    )


def _epsilon_split(factor: int, rounding_share: str = "63/64", capped: bool = True) -> Formula:
    """`Accuracy.of` in solvers/_radius_grid.py."""
    epsilon = z3.Real("epsilon")
    share = epsilon / factor
    widening = _least(z3.Q(1, 2**30), share / 128) if capped else share / 128
    rounding = share * z3.RealVal(rounding_share)
    spent = factor * (1 + widening) * (1 + rounding)
    return Formula([epsilon > 0], spent <= factor + epsilon * z3.Q(255, 256))


def _widening(kept: str = "1") -> Formula:
    widening, optimal, guess, to_pivot, to_member, across = z3.Reals(
        "widening optimal guess to_pivot to_member across"
    )
    return Formula(
        [
            *(widening >= 0, to_pivot >= 0, to_member >= 0),
            *(to_pivot <= optimal, to_member <= optimal),
            across <= (1 + widening) * (to_pivot + to_member),
            guess >= (1 + z3.RealVal(kept) * widening) * optimal,
        ],
        z3.And(across <= 2 * guess, to_pivot <= guess),
        nontrivial=[across > 2 * optimal],
    )


def _stopping_rule(coarseness: str = "1", discounted: bool = True, shrink: str = "0.9") -> Formula:
    """`_refine_grid` in solvers/_pruned.py. `opt` is the widened optimum."""
    k, rounding, share, step, opt, before, best = z3.Reals("k rounding share step opt before best")
    e = _least(rounding, z3.RealVal(1))
    stops = step <= z3.RealVal(coarseness) * share * best
    return Formula(
        [
            *(k >= 1, rounding > 0, opt >= 0, best >= 0, best <= before),
            share * k * (1 + e if discounted else 1) == e,
            *(step > 0, step <= z3.RealVal("0.9") * share * before),
            best <= opt + k * step,
        ],
        z3.If(stops, best <= (1 + rounding) * opt, best < z3.RealVal(shrink) * before),
        nontrivial=[k == 3, stops, best > opt],
    )


def _ratio_lemma(name: str, factor: int) -> Lemma:
    below = f"{factor - 1}.99"
    return Lemma(
        name,
        f"balls of {factor}r on a grid for epsilon/{factor} cost at most ({factor} + epsilon) OPT",
        _SCOPE,
        _ratio,
        {
            f"{below} for {factor}": {"claimed": below},
            f"a grid for epsilon/{below}": {"divisor": below},
        },
        cases=[{"factor": str(factor)}],
    )


ARITHMETIC_LEMMAS = (
    Lemma(
        "grid-rounding",
        "rounding j radii up to a grid makes none smaller, and adds at most j steps to their sum",
        "all real values; the step from j to j + 1 of an induction whose start is 0 <= 0",
        _grid_rounding,
        {"0.99 steps for 1": {"error": "0.99"}},
    ),
    Lemma(
        "grid-profile",
        "with the largest radius exact and cut into (k - 1)/epsilon steps or more, the rounded "
        "radii add up to at most (1 + epsilon) OPT",
        _SCOPE,
        _grid_profile,
        {"0.99 epsilon": {"error": "0.99"}, "1 % fewer steps": {"fineness": "0.99"}},
    ),
    _ratio_lemma("ratio-two", 2),
    _ratio_lemma("ratio-three", 3),
    Lemma(
        "fpt-widening",
        "if distances break the triangle inequality by a share w at most, a guess widened by w "
        "still covers its optimal ball and reaches its center",
        "all real values, and every w >= 0",
        _widening,
        {"0.99w for w": {"kept": "0.99"}},
    ),
    Lemma(
        "fpt-epsilon-split",
        "the solvers' widening and rounding together leave epsilon/256 of the bound unspent",
        "the factors 2 and 3, and every epsilon > 0; in real arithmetic, not in floats",
        _epsilon_split,
        {"all of it on rounding": {"rounding_share": "1"}, "no cap on widening": {"capped": False}},
        cases=[{"factor": 2}, {"factor": 3}],
    ),
    Lemma(
        "fpt-stopping-rule",
        "after an exact search of a grid, fpt either stops within its rounding share of the "
        "widened optimum, or has cut the sum of radii by a tenth",
        _REAL_ARITHMETIC,
        _stopping_rule,
        {
            "a step 1 % coarser": {"coarseness": "1.01"},
            "e for e/(1 + e)": {"discounted": False},
            "a cut of 11 %": {"shrink": "0.89"},
        },
    ),
)
