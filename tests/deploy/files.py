"""What the deployment files and their manual say, read as Docker and Kubernetes would read it."""

import json
import re
import sys
from dataclasses import dataclass, field
from pathlib import Path

import yaml

ROOT = Path(__file__).parents[2]
DEPLOY = ROOT / "deploy"
PATH = f"{Path(sys.executable).parent}:/usr/local/bin:/usr/bin:/bin"


@dataclass(frozen=True)
class Container:
    entrypoint: list[str]
    arguments: list[str]
    env: dict[str, str] = field(default_factory=dict)
    health_check: list[str] | None = None

    @property
    def command(self):
        return [*self.entrypoint, *self.arguments]


def instructions():
    """The Dockerfile's last stage, as (instruction, the rest of its line)."""
    text = (DEPLOY / "Dockerfile").read_text().replace("\\\n", "").rpartition("\nFROM ")[2]
    return re.findall(r"^([A-Z]+) (.*)", text, re.MULTILINE)


def image():
    last = dict(instructions())
    env = dict(rest.split("=", 1) for instruction, rest in instructions() if instruction == "ENV")
    check = json.loads(last["HEALTHCHECK"].partition("CMD")[2])
    return Container(json.loads(last["ENTRYPOINT"]), json.loads(last["CMD"]), env, check)


def compose_services(variables):
    """Raises KeyError for a required variable that is not set."""

    def fill(text):
        def value(match):
            name, sign, default = match.groups()
            return variables[name] if sign == "?" else variables.get(name, default)

        return re.sub(r"\$\{(\w+):([?-])([^}]*)}", value, text)

    def container(service):
        base = image() if "build" in service else Container([], [])
        env = {name: fill(value) for name, value in service["environment"].items()}
        check = service["healthcheck"].get("test", [])[1:] if "healthcheck" in service else base.health_check
        return Container(base.entrypoint, [*map(fill, service["command"])], base.env | env, check)

    services = yaml.safe_load((DEPLOY / "compose.yaml").read_text())["services"]
    return {name: container(service) for name, service in services.items()}


def kustomization():
    return yaml.safe_load((DEPLOY / "kubernetes/kustomization.yaml").read_text())


def manifests():
    texts = [(DEPLOY / "kubernetes" / name).read_text() for name in kustomization()["resources"]]
    return [manifest for text in texts for manifest in yaml.safe_load_all(text)]


def manifest(kind, name):
    [found] = [each for each in manifests() if (each["kind"], each["metadata"]["name"]) == (kind, name)]
    return found


def pod(deployment):
    return manifest("Deployment", deployment)["spec"]["template"]["spec"]


def pod_container(spec, secrets):
    """`secrets` is {Secret's name: {key: value}}."""
    env = {}

    def fill(text):
        return re.sub(r"\$\((\w+)\)", lambda match: env[match[1]], text)

    for source in spec.get("envFrom", []):
        env |= manifest("ConfigMap", source["configMapRef"]["name"])["data"]
    for variable in spec["env"]:
        secret = variable.get("valueFrom", {}).get("secretKeyRef")
        env[variable["name"]] = secrets[secret["name"]][secret["key"]] if secret else fill(variable["value"])
    base = image() if spec["image"] == "shiftwright" else Container([], [])
    check = spec.get("readinessProbe", {}).get("exec", {}).get("command")
    return Container(base.entrypoint, [*map(fill, spec["args"])], base.env | env, check)


def documented(heading):
    """The shell blocks under a heading of the manual."""
    page = (ROOT / "docs/deployment.md").read_text()
    section = re.split(r"^##+ ", page.partition(f"# {heading}\n")[2], flags=re.MULTILINE)[0]
    return re.findall(r"```sh\n(.*?)```", section, re.DOTALL)


def documented_after(heading, start):
    """The rest of the one command under a heading that starts so."""
    lines = "".join(documented(heading)).replace("\\\n", "").splitlines()
    [line] = [line for line in lines if line.startswith(start)]
    return line.removeprefix(start).partition(" #")[0]
