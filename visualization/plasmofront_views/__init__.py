"""What the built-in Catalyst pipelines and `plasmofront view` share."""
