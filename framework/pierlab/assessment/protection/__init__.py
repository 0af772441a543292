"""The checks that protect the rest of the bridge from the columns' overstrength."""
