"""Runs coupled.py for coupled_test.go: a request as JSON on standard input, and the outputs of each point in reply.

It needs only NumPy. Numba and SciPy have stand-ins here, so the model runs as plain Python.
"""
import json
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any
from unittest.mock import Mock

import numpy as np

# The sizes of the arrays that simulate takes.
WORK_SHAPE = (18, 17)
OUTPUTS = 19


def bisect(function: Callable[[float], float], low: float, high: float, xtol: float) -> float:
    rises = function(low) < 0
    while high - low > xtol:
        middle = (low + high) / 2
        if (function(middle) < 0) == rises:
            low = middle
        else:
            high = middle
    return (low + high) / 2


sys.modules["numba"] = Mock(njit=lambda **options: lambda function: function)
sys.modules["scipy.optimize"] = Mock(brentq=bisect)
sys.path.insert(0, str(Path(__file__).parent.parent))
sys.dont_write_bytecode = True
import coupled


def inputs_of(country: dict[str, Any]) -> coupled.Inputs:
    """Mortality, the sex ratio and migration are the same in every step."""
    def each_step(value: Any) -> coupled.Array:
        return np.array([value] * country["Steps"], float)

    male, male_to_15 = coupled.survival_from_rates(np.array(country["MaleRates"]))
    female, female_to_15 = coupled.survival_from_rates(np.array(country["FemaleRates"]))
    ratio = country["SexRatio"]
    to_15 = (female_to_15 + ratio * male_to_15) / (1 + ratio)
    men, women = np.array(country["Men"], float), np.array(country["Women"], float)
    not_given = np.zeros(len(men))
    return (men, women, not_given, not_given, each_step(male), each_step(female), each_step(to_15),
            each_step(ratio), each_step(country["Migrants"]), False)


def outputs_at(point: list[dict[str, list[float]]], inputs: coupled.Inputs) -> Any:
    """A point has the values of each step, by name."""
    tau = np.array([step["tau"] for step in point], float)
    gamma = np.array([step["gamma"][0] for step in point], float)
    epsilon, rho, a_star, theta, education0 = (
        point[0][name][0] for name in ("epsilon", "rho", "a_star", "theta", "education0"))
    out = np.empty((len(point), OUTPUTS))
    coupled.simulate(tau, gamma, epsilon, rho, a_star, theta, education0, inputs, np.zeros(WORK_SHAPE), out)
    return out.tolist()


def main() -> None:
    request = json.load(sys.stdin)
    inputs = inputs_of(request["Country"]) if request["Country"] else coupled.thesis_inputs()
    json.dump([outputs_at(point, inputs) for point in request["Points"]], sys.stdout)


if __name__ == "__main__":
    main()
