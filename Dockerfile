FROM python:3.11-slim-bookworm

# Reports need letters for every script that a questionnaire may be in.
RUN apt-get update \
    && apt-get install --yes --no-install-recommends fontconfig fonts-noto-core fonts-noto-cjk \
    && rm -rf /var/lib/apt/lists/*
RUN useradd --uid 10001 --create-home candor && install --directory --owner candor --mode 700 /data

WORKDIR /source
COPY . .
RUN pip install --no-cache-dir --constraint constraints.txt .

ENV CANDOR_HOME=/data PYTHONUNBUFFERED=1
USER candor
WORKDIR /data
EXPOSE 8000
CMD ["candor", "run", "web", "--host", "0.0.0.0", "--port", "8000"]
