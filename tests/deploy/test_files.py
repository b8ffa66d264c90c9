"""The deployment files fit their schemas, the package and one another."""

import subprocess
import sys
import tomllib

import kubernetes_validate
import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.deploy import files
from tests.deploy.files import DEPLOY, ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())
BUILT_IN = [each for each in files.manifests() if not each["apiVersion"].startswith("keda.sh/")]


def test_compose_file_fits_its_schema():
    command = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", "vendor.compose-spec"]
    subprocess.run([*command, DEPLOY / "compose.yaml"], check=True)


@pytest.mark.parametrize("missing", ["POSTGRES_PASSWORD", "REDIS_PASSWORD"])
def test_compose_has_no_default_password(missing):
    given = {name: "secret" for name in ("POSTGRES_PASSWORD", "REDIS_PASSWORD") if name != missing}
    with pytest.raises(KeyError, match=missing):
        files.compose_services(given)


@pytest.mark.parametrize("version", ["1.30", "1.37"])
@pytest.mark.parametrize("manifest", BUILT_IN, ids=lambda each: f"{each['kind']}/{each['metadata']['name']}")
def test_manifest_fits_its_schema(manifest, version):
    assert kubernetes_validate.validate(manifest, version, strict=True) == version


def test_kustomization_holds_every_manifest_and_this_version():
    present = {path.name for path in (DEPLOY / "kubernetes").iterdir()} - {"kustomization.yaml"}
    assert set(files.kustomization()["resources"]) == present
    assert files.kustomization()["images"][0]["newTag"] == PROJECT["project"]["version"]


@pytest.mark.parametrize("name", ["shiftwright", "shiftwright-redis"])
def test_service_reaches_a_port_of_its_pods(name):
    service = files.manifest("Service", name)["spec"]
    template = files.manifest("Deployment", service["selector"]["app"])["spec"]["template"]
    assert template["metadata"]["labels"] == service["selector"]
    assert service["ports"][0]["targetPort"] == template["spec"]["containers"][0]["ports"][0]["name"]


def test_worker_pod_has_a_core_for_each_slot_and_room_for_each_memory_cap():
    [worker] = files.pod("shiftwright-worker")["containers"]
    slots = int(worker["args"][-1])
    cap = int(files.manifest("ConfigMap", "shiftwright")["data"]["SHIFTWRIGHT_MEMORY_MB"])
    assert int(worker["resources"]["requests"]["cpu"]) == slots
    assert int(worker["resources"]["limits"]["memory"].removesuffix("Gi")) * 1024 > (slots + 1) * cap


def test_build_context_holds_what_the_package_is_built_from():
    lines = (DEPLOY / "Dockerfile.dockerignore").read_text().splitlines()
    wheel, project = PROJECT["tool"]["hatch"]["build"]["targets"]["wheel"], PROJECT["project"]
    needed = {*wheel["only-include"], *wheel["force-include"], *project["license-files"], project["readme"]}
    let_in = {line[1:] for line in lines if line.startswith("!")}
    assert let_in == needed | {"pyproject.toml", "deploy/constraints.txt"}


def test_every_dependency_of_the_image_is_pinned():
    def names(lines):
        return {canonicalize_name(Requirement(line).name) for line in lines}

    wanted = PROJECT["project"]["dependencies"] + PROJECT["project"]["optional-dependencies"]["postgres"]
    assert names(wanted) <= names((DEPLOY / "constraints.txt").read_text().split())


def test_image_warms_its_cache_as_the_user_that_it_runs_as():
    steps = files.instructions()
    [user] = [step for step in steps if step[0] == "USER"]
    assert int(user[1].partition(":")[0]) > 0
    assert any("warm_up()" in rest for _, rest in steps[steps.index(user) :])
