"""The methods. Each is a function `solve(search)` that offers plans to a `Search` until it stops."""
