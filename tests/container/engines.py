"""Docker, Podman and buildah, as far as the test of the image needs them. Containers share the machine's network."""

import json
import os
import re
import shutil
import subprocess
import uuid

from tests.container.stand_in import stand_in_archive
from tests.support.processes import Process
from tests.support.shops import ROOT

BASE = re.search("^ARG BASE=(.*)", (ROOT / "Dockerfile").read_text(), re.MULTILINE)[1]
_SYSTEM_CERTIFICATES = "/etc/ssl/certs/ca-certificates.crt"


class EngineError(Exception):
    pass


class Engine:
    """Docker and Podman take the same commands."""

    def __init__(self, name, *options):
        self.name, self._program = name, [shutil.which(name), *map(str, options)]
        self._containers, self._images = [], []

    def call(self, *arguments):
        done = subprocess.run([*self._program, *map(str, arguments)], capture_output=True, text=True)
        if done.returncode:
            raise EngineError((done.stdout + done.stderr).strip()[-3000:])
        return done.stdout.strip()

    def working_base(self):
        """The Dockerfile's base, or else a stand-in. Raises if this engine cannot run a container."""
        self.call("info")
        try:
            self.call("pull", base := f"docker.io/library/{BASE}")
        except EngineError:
            self._import(stand_in_archive(), base := self._new_tag("stand-in"))
        trial = self.start(base, ["true"], {})
        if trial.process.popen.wait():
            raise EngineError(trial.process.output)
        return base

    def build(self, base):
        tag = self._new_tag("image")
        self.call("build", *self._build_options(), "--build-arg", f"BASE={base}", "--tag", tag, ROOT)
        return tag

    def megabytes(self, image):
        return round(int(self.call("image", "inspect", "--format", "{{.Size}}", image)) / 1e6)

    def start(self, image, arguments, environment):
        self._containers.append(name := f"shopplan-test-{uuid.uuid4().hex[:12]}")
        variables = [f"--env={key}={value}" for key, value in environment.items()]
        return Container(
            self, name, variables, Process([*self._program, *self._run(name, image, variables), *arguments])
        )

    def execute(self, container, command):
        return self.call("exec", container.name, *command)

    def kill(self, container):
        self.call("kill", container.name)

    def close(self):
        for arguments in (["rm", "--force", *self._containers], ["rmi", "--force", *self._images]):
            subprocess.run([*self._program, *arguments], capture_output=True)

    def _new_tag(self, kind):
        self._images.append(f"localhost/shopplan-test-{kind}-{uuid.uuid4().hex[:12]}")
        return self._images[-1]

    def _import(self, archive, tag):
        self.call("import", "--change", "ENV PATH=/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin", archive, tag)

    def _build_options(self):
        """Behind a proxy, pip needs this machine's certificates. Mounted, they stay out of the image."""
        certificates = os.environ.get("PIP_CERT")
        if not certificates or self.name == "docker":  # which cannot mount while it builds
            return []
        return ["--volume", f"{certificates}:{_SYSTEM_CERTIFICATES}:ro"]

    def _run(self, name, image, variables):
        return ["run", "--name", name, "--network", "host", *variables, image]


class Buildah(Engine):
    """It needs no daemon and no container runtime, so it also works inside a container."""

    def __init__(self, folder):
        super().__init__("buildah", "--root", folder / "root", "--runroot", folder / "run", "--storage-driver", "vfs")

    def megabytes(self, image):
        manifest = json.loads(json.loads(self.call("inspect", "--type", "image", image))["Manifest"])
        return round(sum(layer["size"] for layer in manifest["layers"]) / 1e6)

    def execute(self, container, command):
        return self.call("run", "--isolation", "chroot", *container.variables, container.name, "--", *command)

    def kill(self, container):
        container.process.kill()

    def close(self):
        for arguments in (["rm", "--all"], ["rmi", "--all", "--force"]):  # of its own storage
            self.call(*arguments)

    def _import(self, archive, tag):
        self.call("add", container := self.call("from", "scratch"), archive, "/")
        self.call("config", "--env", "PATH=/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin", container)
        self.call("commit", "--rm", container, tag)

    def _build_options(self):
        return ["--isolation", "chroot", "--pull-never", *super()._build_options()]

    def _run(self, name, image, variables):
        self.call("from", "--pull-never", "--name", name, image)
        settings = json.loads(self.call("inspect", "--type", "image", image))["OCIv1"]["config"]
        return ["run", "--isolation", "chroot", *variables, name, "--", *settings.get("Entrypoint", ())]


class Container:
    def __init__(self, engine, name, variables, process):
        self._engine, self.name, self.variables, self.process = engine, name, variables, process

    def execute(self, *command):
        return self._engine.execute(self, command)

    def succeeds(self, command):
        try:
            self.execute(*command)
        except EngineError:
            return False
        return True

    def kill(self):
        self._engine.kill(self)


def first_working_engine(folder):
    """With its base image."""
    for name in filter(shutil.which, ("docker", "podman", "buildah")):
        engine = Buildah(folder) if name == "buildah" else Engine(name)
        try:
            return engine, engine.working_base()
        except EngineError as error:
            print(f"{name} does not work here: {str(error).splitlines()[-1]}")
            engine.close()
    raise AssertionError("None of Docker, Podman and buildah works here.")
