FROM python:3.12-slim-bookworm

RUN apt-get update \
    && apt-get install --yes --no-install-recommends coinor-cbc \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --create-home --uid 10001 shopplan

COPY pyproject.toml constraints.txt README.md LICENSE /src/
COPY shopplan /src/shopplan
ARG EXTRAS=proofs
RUN pip install --no-cache-dir --constraint /src/constraints.txt "/src[$EXTRAS]" \
    && rm -rf /src

USER 10001
WORKDIR /home/shopplan
ENV SHOPPLAN_CACHE_DIR=/home/shopplan/kernels PYTHONUNBUFFERED=1
RUN ["shopplan", "compile"]

EXPOSE 8000
ENTRYPOINT ["shopplan"]
CMD ["api", "--host", "0.0.0.0", "--port", "8000"]
