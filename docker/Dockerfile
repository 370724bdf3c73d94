# Spark, GDAL's Java bindings, Hadoop AWS, spark-raster and Jupyter. Build it from the project's root:
#   docker build -f docker/Dockerfile -t spark-raster .

FROM debian:12-slim AS base
ENV LANG=C.UTF-8 DEBIAN_FRONTEND=noninteractive PATH=/opt/venv/bin:$PATH
# Slim images lack the folder for manuals, and the JDK's package fails without it.
RUN mkdir -p /usr/share/man/man1 \
    && apt-get update \
    && apt-get install -y --no-install-recommends ca-certificates openjdk-17-jdk-headless procps python3-venv tini \
        fontconfig fonts-dejavu-core libharfbuzz0b \
    && rm -rf /var/lib/apt/lists/* \
    && python3 -m venv /opt/venv \
    && useradd --create-home --uid 1000 spark
ENTRYPOINT ["tini", "--"]

# An S3 server to try things on. It keeps its objects in memory, and accepts any key.
FROM base AS s3
RUN pip install --no-cache-dir "moto[s3,server]==5.*"
USER 1000
CMD ["moto_server", "--host", "0.0.0.0", "--port", "9000"]

FROM base AS build
# That of the Spark below.
ARG HADOOP_VERSION=3.4.1
RUN apt-get update && apt-get install -y --no-install-recommends maven && rm -rf /var/lib/apt/lists/*
COPY . /source
WORKDIR /source
RUN pip wheel --no-cache-dir --no-deps --wheel-dir /dist ./python \
    && mvn -B -f bin/s3-libraries.xml -Dhadoop.version=$HADOOP_VERSION -Dmdep.outputFile=/source/s3.classpath \
    && mkdir /dist/jars \
    && xargs -a s3.classpath -d : cp -t /dist/jars

FROM base AS runtime
ARG SPARK_VERSION=4.0.5
COPY bin/install-gdal /usr/local/bin/
RUN install-gdal && rm -rf /var/lib/apt/lists/*
COPY docker/requirements.txt /opt/
RUN pip install --no-cache-dir "pyspark[connect]==$SPARK_VERSION" -r /opt/requirements.txt \
    && ln -s /opt/venv/lib/python3.11/site-packages/pyspark /opt/spark
ENV SPARK_HOME=/opt/spark PYSPARK_PYTHON=/opt/venv/bin/python
# Among Spark's own jars, ours needs no --jars.
RUN --mount=from=build,source=/dist,target=/dist \
    pip install --no-cache-dir /dist/spark_raster-*.whl \
    && cp /dist/jars/*.jar /opt/venv/lib/python3.11/site-packages/spark_raster/jvm/*.jar /opt/spark/jars/ \
    && install -d -o spark /work
COPY docker/spark-defaults.conf /opt/spark/conf/
COPY --chown=spark notebooks /work/notebooks
USER 1000
WORKDIR /work
CMD ["spark-raster", "demo"]
