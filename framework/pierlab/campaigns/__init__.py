"""Many runs, through one joblib runner."""
