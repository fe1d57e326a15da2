"""Contracts: a place can be had on several terms, and fills its blocks of seats in order."""
