# The only line that names an image, so that `--build-arg BASE=…` or buildah's `--from` replaces it for all stages.
ARG BASE=python:3.12-slim-bookworm
FROM $BASE AS base

FROM base AS build
RUN apt-get update && apt-get install --yes --no-install-recommends binutils

COPY pyproject.toml constraints.txt README.md LICENSE scripts/trim_install.py /src/
COPY shopplan /src/shopplan
ARG EXTRAS=proofs
RUN python -m venv --without-pip /opt/shopplan \
    && python -m pip --python /opt/shopplan/bin/python install --no-cache-dir --no-compile \
        --constraint /src/constraints.txt "/src[$EXTRAS]" \
    && /opt/shopplan/bin/python /src/trim_install.py

# The image has Debian's CBC, so PuLP's go. LLVM's symbols serve only a debugger.
RUN cd /opt/shopplan/lib/python3*/site-packages \
    && rm -r pulp/solverdir \
    && strip --strip-unneeded llvmlite/binding/libllvmlite.so

# Bytecode for the large libraries comes from importing them, since Shopplan uses a small part of each.
ENV SHOPPLAN_CACHE_DIR=/home/shopplan/kernels PATH=/opt/shopplan/bin:$PATH
RUN shopplan compile \
    && python -c "import shopplan.solver.methods.published.milp, shopplan.solver.methods.published.genetic" \
    && (python -c "import shopplan.solver.proofs.cpsat" || true) \
    && python -m compileall -q -x '/(numba|numpy|ortools|pandas|pygments|pyomo)/' /opt/shopplan/lib

FROM base
RUN apt-get update \
    && apt-get install --yes --no-install-recommends coinor-cbc \
    && rm -rf /var/lib/apt/lists/* /var/cache/apt/* \
    && useradd --create-home --uid 10001 shopplan
COPY --from=build /opt/shopplan /opt/shopplan
COPY --from=build --chown=10001:10001 /home/shopplan/kernels /home/shopplan/kernels

USER 10001
WORKDIR /home/shopplan
ENV PATH=/opt/shopplan/bin:$PATH SHOPPLAN_CACHE_DIR=/home/shopplan/kernels PYTHONUNBUFFERED=1

EXPOSE 8000
ENTRYPOINT ["shopplan"]
CMD ["api", "--host", "0.0.0.0", "--port", "8000"]
