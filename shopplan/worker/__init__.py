"""The Celery worker: it claims runs, solves them, and takes back those of workers that died."""
