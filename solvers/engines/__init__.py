"""Flows, linear and integer programs: the only code that touches the optimisers."""
