"""The factors of z that the whole record shows: a level that drifts, covariates, and frailties."""
