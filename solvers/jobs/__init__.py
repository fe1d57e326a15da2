"""Sized jobs: stable allocation where each applicant takes some amount of a place."""
