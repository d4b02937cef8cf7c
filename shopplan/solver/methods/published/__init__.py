"""The methods of Guzman, Andres and Poler (2022): the disjunctive model, and GA-LP around it."""
