"""What can be checked of the image and the Compose file without an engine. The linters see to their syntax."""

import re

import yaml
from conftest import ROOT

DOCKERFILE = (ROOT / "docker/Dockerfile").read_text()
SERVICES = yaml.safe_load((ROOT / "docker/compose.yaml").read_text())["services"]


def test_ports_are_published_on_loopback_only():
    ports = [port for service in SERVICES.values() for port in service.get("ports", [])]
    assert ports and all(port.startswith("127.0.0.1:") for port in ports)


def test_no_service_runs_as_root():
    stages = dict(re.findall(r"^FROM \S+ AS (\w+)$(.*?)(?=^FROM |\Z)", DOCKERFILE, re.MULTILINE | re.DOTALL))
    for service in SERVICES.values():
        stage = stages[service["build"].get("target", list(stages)[-1])]
        assert re.findall(r"^USER (.*)", stage, re.MULTILINE)[-1] == "1000" and "user" not in service


def test_copied_and_mounted_files_exist():
    copied = [ROOT / path for path in re.findall(r"^COPY (?:--\S+ )*(\S+)", DOCKERFILE, re.MULTILINE)]
    volumes = [volume for service in SERVICES.values() for volume in service.get("volumes", [])]
    mounted = [ROOT / "docker" / volume.split(":")[0] for volume in volumes if volume.startswith(".")]
    assert copied and mounted and [path for path in copied + mounted if not path.exists()] == []


def test_the_image_has_the_spark_and_hadoop_of_the_build():
    jars = (ROOT / "spark-raster-sql/target/spark.classpath").read_text()
    versions = dict(re.findall(r"^ARG (\w+)=(.*)", DOCKERFILE, re.MULTILINE))
    assert f"spark-sql_2.13-{versions['SPARK_VERSION']}.jar" in jars
    assert f"hadoop-client-api-{versions['HADOOP_VERSION']}.jar" in jars
