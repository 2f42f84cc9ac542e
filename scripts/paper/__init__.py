"""The numerical experiments of Zahr and Persson (2018); scripts/reproduce runs them."""
