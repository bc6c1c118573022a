"""A model of steady growth, which frees whatever it declares."""
import sys

PARAMETERS = {"first": "7e7 1e7 1e8", "rate": "0.02 0 0.1"}
YEARS = range(2008, 2025)

print("cohortfit-model 1")
for name, text in PARAMETERS.items():
    print("parameter", name, text)
print("output population", *YEARS)
print("ready", flush=True)
for request in sys.stdin:
    p = dict(zip(PARAMETERS, map(float, request.split())))
    print(*(p["first"] * (1 + p["rate"]) ** (year - 2008) for year in YEARS), flush=True)
