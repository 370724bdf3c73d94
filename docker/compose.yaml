# A cluster on one machine: docker compose -f docker/compose.yaml up --build
name: spark-raster

x-spark: &spark
  build:
    context: ..
    dockerfile: docker/Dockerfile
  environment:
    AWS_EC2_METADATA_DISABLED: "true"
  volumes:
    # Executors open the driver's paths themselves, so all share one working folder.
    - work:/work
    - ./cluster-defaults.conf:/opt/spark/conf/spark-defaults.conf:ro

x-worker: &worker
  <<: *spark
  command: >-
    spark-class org.apache.spark.deploy.worker.Worker
    --cores 2 --memory 4g --work-dir /tmp/worker spark://master:7077
  depends_on: [master]

services:
  master:
    <<: *spark
    command: spark-class org.apache.spark.deploy.master.Master --host master
    ports: ["127.0.0.1:8080:8080"]
  worker-1: *worker
  worker-2: *worker
  s3:
    build:
      context: ..
      dockerfile: docker/Dockerfile
      target: s3
    ports: ["127.0.0.1:9000:9000"]
    # Makes the bucket "data" as soon as the server answers.
    healthcheck:
      test:
        - CMD
        - python
        - -c
        - from urllib.request import *; urlopen(Request("http://127.0.0.1:9000/data", method="PUT"))
      interval: 10s
  jupyter:
    <<: *spark
    # It prints a link with its token.
    command: jupyter lab --ip 0.0.0.0 --port 8888 --no-browser
    ports: ["127.0.0.1:8888:8888", "127.0.0.1:4040:4040"]
    depends_on:
      master: {condition: service_started}
      s3: {condition: service_healthy}

volumes:
  work: {}
