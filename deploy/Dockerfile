# From the repository's root: docker build --file deploy/Dockerfile --tag shiftwright .

# Debian, because the wheels of SCIP and numba need glibc.
FROM python:3.11-slim-bookworm AS build
WORKDIR /source
COPY . .
RUN python -m venv /opt/shiftwright
RUN /opt/shiftwright/bin/pip install --no-cache-dir --constraint deploy/constraints.txt ".[postgres]"

FROM python:3.11-slim-bookworm
COPY --from=build /opt/shiftwright /opt/shiftwright
ENV PATH=/opt/shiftwright/bin:$PATH
ENV PYTHONUNBUFFERED=1
ENV SHIFTWRIGHT_DATA_DIR=/var/lib/shiftwright
ENV NUMBA_CACHE_DIR=/var/cache/shiftwright
RUN groupadd --gid 10001 shiftwright \
    && useradd --uid 10001 --gid 10001 --home-dir $SHIFTWRIGHT_DATA_DIR shiftwright
# numba will not even read a cache that it cannot write to.
RUN install --directory --owner 10001 --mode 700 $SHIFTWRIGHT_DATA_DIR $NUMBA_CACHE_DIR

# A number, so that Kubernetes can tell that it is not root.
USER 10001:10001
WORKDIR $SHIFTWRIGHT_DATA_DIR
RUN python -c "from shiftwright.solver import warm_up; warm_up()"

EXPOSE 8000
HEALTHCHECK --interval=15s --timeout=10s --start-period=60s \
    CMD ["python", "-c", "import httpx; httpx.get('http://127.0.0.1:8000/healthz', trust_env=False).raise_for_status()"]
ENTRYPOINT ["shiftwright"]
CMD ["up", "--host", "0.0.0.0"]
