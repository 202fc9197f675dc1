"""The main job: a claim, a solver's answer, an oracle's interval, and the verdict."""
