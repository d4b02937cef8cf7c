"""From a plan to a schedule that explains itself, and the verifier that every schedule must pass."""
