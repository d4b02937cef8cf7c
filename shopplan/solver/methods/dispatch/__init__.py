"""Priority rules: the `dispatch` method, and the first plans of the others."""
