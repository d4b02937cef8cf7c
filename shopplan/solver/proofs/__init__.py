"""What is proven about a problem: lower bounds, and optima by exhaustive search or CP-SAT."""
