"""Neighbours: applicants who care whether one other applicant gets the same place."""
