"""Places that choose by a rule: reserved seats, ceilings, and quotas that shrink."""
