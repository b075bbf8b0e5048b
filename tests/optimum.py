"""Prints the optimum that HiGHS finds in each file, as a JSON list."""

import json
import sys

import highspy

optima = []
for path in sys.argv[1:]:
    solver = highspy.Highs()
    solver.silent()
    solver.setOptionValue("mip_rel_gap", 0.0)
    assert solver.readModel(path) == highspy.HighsStatus.kOk, path
    solver.run()
    assert solver.getModelStatus() == highspy.HighsModelStatus.kOptimal, path
    optima.append(round(solver.getObjectiveValue(), 6) + 0.0)
print(json.dumps(optima))
