"""Textbook flows with random numbers and known answers."""
