FROM python:3.11-slim-trixie AS build
COPY . /source
RUN python -m venv /opt/qc \
    && /opt/qc/bin/pip install --no-cache-dir --constraint /source/constraints.txt "/source[s3]"

FROM python:3.11-slim-trixie
RUN apt-get update \
    && apt-get install --yes --no-install-recommends \
        libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 fonts-liberation fonts-dejavu-core postgresql-client \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --no-create-home --home-dir /tmp qc \
    && install --directory --owner qc --group qc /data /data/files /scratch
COPY --from=build /opt/qc /opt/qc
ENV PATH=/opt/qc/bin:$PATH \
    PYTHONUNBUFFERED=1 \
    DJANGO_SETTINGS_MODULE=config.settings.production \
    QC_DATA_DIR=/data \
    TMPDIR=/scratch \
    QC_BIND=0.0.0.0:8000 \
    QC_LIVENESS_DIR=/tmp
USER 10001
WORKDIR /data
EXPOSE 8000
CMD ["gunicorn", "--config=python:config.web_server"]
