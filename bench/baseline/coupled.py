"""The coupled model, compiled by Numba: the speed baseline."""
import math
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba as nb
import numpy as np
from numpy.typing import NDArray
from scipy.optimize import brentq

Array = NDArray[np.float64]
Function = TypeVar("Function", bound=Callable[..., Any])
# Survival ratios into the 17 age groups, and the chance of reaching 15.
Survival = tuple[Array, float]
# Men, women, education and human capital at the start; male and female survival, survival to 15,
# sex ratio at birth and migrants at each step; and whether the thesis's conventions apply.
Inputs = tuple[Array, Array, Array, Array, Array, Array, Array, Array, Array, bool]

MIGRANT_AGES = np.array([.06, .07, .07, .11, .18, .18, .12, .08, .05, .03, .02, .015, .01, .005, 0, 0, 0])
SUBSISTENCE = np.array([.3849, .4299, .4265, .4551, .4582, .5064, .5469])

# The West family of Coale, Demeny and Vaughan (1983), Regional Model Life Tables and Stable Populations.
# The coefficients are as given in the R package demogR. A row for each age group, marked with its first age,
# holds A and B of the linear and then of the logarithmic regression of q, for women and then for men.
WEST = np.array([
    [0.53774, -0.008044, 5.8992, -0.05406, 0.63726, -0.009958, 5.8061, -0.05338],  # 0
    [0.39368, -0.006162, 7.4576, -0.08834, 0.40548, -0.006653, 7.1062, -0.08559],  # 1
    [0.10927, -0.001686, 6.2018, -0.07410, 0.10393, -0.001662, 5.4472, -0.06295],  # 5
    [0.08548, -0.001320, 5.9627, -0.07181, 0.07435, -0.001183, 5.0654, -0.05817],  # 10
    [0.10979, -0.001672, 5.9335, -0.06812, 0.09880, -0.001539, 4.8700, -0.05070],  # 15
    [0.13580, -0.002051, 5.9271, -0.06577, 0.14009, -0.002183, 5.0677, -0.05156],  # 20
    [0.15134, -0.002276, 5.8145, -0.06262, 0.15785, -0.002479, 5.2660, -0.05471],  # 25
    [0.17032, -0.002556, 5.6578, -0.05875, 0.18260, -0.002875, 5.3438, -0.05511],  # 30
    [0.18464, -0.002745, 5.3632, -0.05232, 0.21175, -0.003312, 5.2792, -0.05229],  # 35
    [0.19390, -0.002828, 4.9600, -0.04380, 0.25049, -0.003864, 5.0415, -0.04573],  # 40
    [0.20138, -0.002831, 4.5275, -0.03436, 0.27894, -0.004158, 4.6666, -0.03637],  # 45
    [0.25350, -0.003487, 4.4244, -0.03004, 0.33729, -0.004856, 4.4506, -0.02961],  # 50
    [0.31002, -0.004118, 4.3131, -0.02554, 0.38425, -0.005190, 4.2202, -0.02256],  # 55
    [0.43445, -0.005646, 4.3439, -0.02295, 0.48968, -0.006300, 4.1851, -0.01891],  # 60
    [0.53481, -0.006460, 4.2229, -0.01773, 0.59565, -0.007101, 4.1249, -0.01491],  # 65
    [0.69394, -0.007713, 4.1838, -0.01376, 0.73085, -0.007911, 4.1051, -0.01161],  # 70
    [0.84589, -0.008239, 4.1294, -0.00978, 0.89876, -0.008695, 4.1133, -0.00895],  # 75
])


def jit(function: Function) -> Function:
    """Compiles a function, and keeps its signature for the type checker."""
    return cast(Function, nb.njit(cache=False, error_model="numpy", fastmath=False)(function))


@jit
def time_share(eps: float, rhs: float, x: float) -> float:
    """Newton's method for the logit x of s in eps ln s - ln(1 - s) = rhs."""
    for _ in range(60):
        s = 1 / (1 + math.exp(-x))
        log_s = math.log(s)
        step = (eps * log_s - (log_s - x) - rhs) / (eps * (1 - s) + s)
        x -= step
        if abs(step) < 1e-7:
            break
    return x


@jit
def simulate(tau: Array, gamma: Array, eps: float, rho: float, a_star: float, theta: float, education0: float,
             inputs: Inputs, work: Array, out: Array) -> None:
    """Fills out[t] with TFR, 7 ASFR, 7 shares, end population, g, mean education, mean human capital."""
    men0, women0, edu0, human0, surv_m, surv_f, l15, srb, migrants, thesis = inputs
    alpha = .262
    m, f, edu, human, earn, tech, logit, n, en, mothers = (
        work[0], work[1], work[2], work[3], work[4], work[5], work[6], work[7], work[8], work[9])
    total0 = 0.
    for a in range(17):
        m[a], f[a], logit[a] = men0[a], women0[a], 0.
        edu[a] = edu0[a] if thesis else education0
        total0 += m[a] + f[a]
    for t in range(len(srb)):
        workers = mean_edu = parents = mean_tau = women = 0.
        for a in range(3, 13):
            workers += m[a] + f[a]
            mean_edu += edu[a] * (m[a] + f[a])
        for i in range(7):
            parents += m[i + 3] + f[i + 3]
            women += f[i + 3]
            mean_tau += tau[t, i] * (m[i + 3] + f[i + 3])
        labour, mean_edu, mean_tau = workers / total0, mean_edu / workers, mean_tau / parents
        g = (mean_edu + rho * mean_tau) * min(theta * labour, a_star)
        g15 = (1 + g) ** 3 - 1
        if t == 0:
            for a in range(3, 13):
                q = edu[a] + rho * mean_tau
                human[a] = human0[a] if thesis else q / (q + g15)
                earn[a] = human[a] ** alpha
            for k in range(3):  # rows 10-13: effective education; rows 14-17: weights
                tech[k] = (1 + g) ** (k - 3)
                for i in range(7):
                    work[10 + k, i], work[14 + k, i] = edu[2 - k] + rho * mean_tau, 1 / 7
            tech[3] = 1.
        now, oldest = (t + 3) % 4, t % 4
        resources = (tech[now] / labour) ** (1 - alpha)
        odds = math.log(gamma[t] / (1 - gamma[t])) if eps != 1 else 0.
        children = 0.
        for i in range(7):
            ti = tau[t, i]
            en[i] = max(0., math.sqrt(g * ti * (1 - rho)) - rho * ti)
            price, q = ti + en[i], en[i] + rho * ti
            work[10 + now, i] = q
            s = gamma[t]
            if eps != 1:
                logit[i] = time_share(eps, odds + (1 - eps) * math.log(q / (q + g15) / price), logit[i])
                s = 1 / (1 + math.exp(-logit[i]))
            n[i] = max(0., min(s, 1 - SUBSISTENCE[i] / (earn[i + 3] * resources))) / price
            children += n[i] * (m[i + 3] + f[i + 3])
        tfr = newborn_edu = mean_human = 0.
        for i in range(7):
            w = n[i] * (m[i + 3] + f[i + 3]) / children if children > 0 else 1 / 7
            work[14 + now, i] = w
            newborn_edu += w * en[i]
            out[t, 1 + i] = children / (l15[t] * women) * w / 5 if thesis else 2 * n[i] / (35 * l15[t])
            tfr += 5 * out[t, 1 + i]
            mothers[i] = f[i + 3]
        for a in range(3, 13):
            mean_human += human[a] * (m[a] + f[a])
        m[16], f[16] = (m[15] + m[16]) * surv_m[t, 16], (f[15] + f[16]) * surv_f[t, 16]
        for a in range(15, 0, -1):
            m[a], f[a] = m[a - 1] * surv_m[t, a], f[a - 1] * surv_f[t, a]
        for a in range(12, 0, -1):
            edu[a], human[a], earn[a] = edu[a - 1], human[a - 1], earn[a - 1]
        if migrants[t] != 0:
            for a in range(1, 17):
                moved = migrants[t] * MIGRANT_AGES[a] / 2
                m[a], f[a] = max(.1 * m[a], m[a] + moved), max(.1 * f[a], f[a] + moved)
        births = 0.
        for i in range(7):
            births += 5 * out[t, 1 + i] * (mothers[i] if thesis else (mothers[i] + f[i + 3]) / 2)
            out[t, 8 + i] = 5 * out[t, 1 + i] / tfr if tfr > 0 else 0.
        m[0], f[0] = births * srb[t] / (1 + srb[t]) * surv_m[t, 0], births / (1 + srb[t]) * surv_f[t, 0]
        moved = migrants[t] * MIGRANT_AGES[0] / 2
        m[0], f[0] = max(.1 * m[0], m[0] + moved), max(.1 * f[0], f[0] + moved)
        erosion, h = tech[now] / tech[oldest] - 1, 0.
        for i in range(7):
            h += work[14 + oldest, i] * work[10 + oldest, i] / (work[10 + oldest, i] + erosion)
        edu[0], human[3], earn[3] = newborn_edu, h, h ** alpha
        tech[oldest] = tech[now] * (1 + g)
        total = 0.
        for a in range(17):
            total += m[a] + f[a]
        out[t, 0], out[t, 15], out[t, 16], out[t, 17], out[t, 18] = tfr, total, g, mean_edu, mean_human / workers


def ratios(person_years: Array, l15: float) -> Survival:
    """Survival into the 17 age groups, from person-years at 0, 1-4, 5-9, ..., open."""
    groups = np.concatenate([[person_years[0] + person_years[1]], person_years[2:]])
    return np.concatenate([[groups[0] / 5], groups[1:16] / groups[:15], [groups[16:].sum() / groups[15:].sum()]]), l15


def survival_from_rates(mx: Array) -> Survival:
    mx = np.maximum(mx, 1e-9)
    width = np.array([1, 4] + [5] * (len(mx) - 2), float)
    q = 1 - np.exp(-width * mx)
    for k, lived in enumerate((min(.33, .05 + 2.75 * mx[0]), 1.5)):
        q[k] = width[k] * mx[k] / (1 + (width[k] - lived) * mx[k])
    q[-1] = 1
    alive = np.concatenate([[1], np.cumprod(1 - q)[:-1]])
    return ratios(alive * q / mx, alive[4])


def survival_from_e0(e0: float, male: int) -> Survival:
    a, b, log_a, log_b = WEST[:, 4 * male:4 * male + 4].T

    def regression(z: float) -> Array:
        u, v = a + b * z, 10 ** (log_a + log_b * z) / 1e4
        return np.where(u > v, (u + v) / 2, np.where(b / (math.log(10) * log_b * v) < 1, u, v))

    def table(q: Array) -> tuple[Array, float]:
        alive = np.concatenate([[1], np.cumprod(1 - q)])
        q0 = q[0]
        young = ([(.05 + 3 * q0, 1.524 - 1.627 * q0), (.0425 + 2.875 * q0, 1.653 - 3.013 * q0)] if q0 < .1
                 else [(.35, 1.361), (.33, 1.352)])[male]
        lived, width = np.array([*young, 2.25] + [2.6] * 13 + [2.5]), np.array([1, 4] + [5] * 15)
        hazard = q[-1] / (5 - 2.5 * q[-1])
        k = math.log(((.613, .551)[male] + 1.75 * q[-1]) / hazard) / 27.5
        tail = alive[-1] * np.exp(-hazard * math.exp(2.5 * k) * (np.exp(k * np.linspace(0, 40, 201)) - 1) / k)
        return np.append(width * alive[1:] - lived * np.diff(alive), .1 * (tail[1:] + tail[:-1]).sum()), alive[4]

    q = regression(brentq(lambda z: table(regression(z))[0].sum() - min(e0, 72.5), 10, 90, xtol=1e-12))
    if e0 > 72.5:
        base = np.cumprod(1 - q)

        def shifted(t: float) -> Array:
            alive: NDArray[Any] = np.concatenate([[1], 1 / (1 + math.exp(-t) * (1 - base) / base)])
            return cast(Array, 1 - alive[1:] / alive[:-1])
        q = shifted(brentq(lambda t: table(shifted(t))[0].sum() - e0, -1e-6, 8, xtol=1e-12))
    return ratios(*table(q))


def thesis_inputs() -> Inputs:
    men = [3082338, 3242581, 3322041, 3171917, 3187625, 3300291, 2939518, 2680941, 2397706, 2153427, 1824582,
           1423445, 1035261, 783680, 575433, 492226, 437754]
    women = [2915920, 3075551, 3150156, 3013187, 3068933, 3218546, 2870589, 2649543, 2342544, 2130748, 1818591,
             1454659, 1153037, 917704, 699248, 618556, 839616]
    edu = [.0742] * 4 + [.0833, .0891, .0861, .0801, .0708, .0667, .0636, .0561, .0512] + [0] * 4
    human = [0] * 3 + [.7153, .6049, .6153, .6395, .7369, .7339, .7172, .7143, .7069, .7021] + [0] * 4
    f = [survival_from_e0(e, 0) for e in [77.2, 78.8, 79.9] + [80] * 17]
    m = [survival_from_e0(e, 1) for e in [74.3, 75.4, 76.5, 77.7, 78.8, 79.9] + [80] * 14]
    l15 = [(x[1] + 1.05 * y[1]) / 2.05 for x, y in zip(f, m)]
    parts = men, women, edu, human, [x[0] for x in m], [x[0] for x in f], l15, [1.05] * 20, [0] * 20
    return cast(Inputs, (*(np.array(p, float) for p in parts), True))
