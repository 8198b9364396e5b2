FROM python:3.11-slim

WORKDIR /opt/fracdash

COPY requirements.txt ./
RUN python -m venv venv \
    && venv/bin/pip install --no-cache-dir --quiet -r requirements.txt

COPY pyproject.toml README.md LICENSE source/
COPY assets source/assets
COPY data source/data
COPY fracdash source/fracdash
RUN venv/bin/pip install --no-cache-dir --quiet --no-deps ./source \
    && rm -r source

# /tmp is the only folder that is written to.
ENV PATH=/opt/fracdash/venv/bin:$PATH
ENV FRACDASH_HOST=0.0.0.0
ENV FRACDASH_PORT=8050
ENV NUMBA_CACHE_DIR=/tmp/numba
ENV PYTHONDONTWRITEBYTECODE=1

USER 10001:10001
EXPOSE 8050

HEALTHCHECK --start-period=60s --interval=15s --timeout=5s \
    CMD ["python", "-c", "import http.client as h, os; c = h.HTTPConnection('127.0.0.1', int(os.environ['FRACDASH_PORT'])); c.request('GET', '/healthz'); assert c.getresponse().status == 200"]

# This runs gunicorn.
CMD ["fracdash", "serve"]
