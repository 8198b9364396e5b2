"""The arrangement of compose.yaml as local processes: nginx, two servers, Redis and a worker."""

from contextlib import ExitStack
from types import SimpleNamespace

import numpy as np
import psutil
import pytest
import yaml
from playwright.sync_api import expect

import fracdash
from fracdash.settings import Settings
from tests.support import processes
from tests.support.dashboard import Dashboard

pytestmark = pytest.mark.xdist_group("cluster")

PASSWORD = "open sesame"


@pytest.fixture(scope="module")
def cluster(root):
    with ExitStack() as stack:
        redis = stack.enter_context(processes.redis()).ready()
        shared = {"redis_url": f"redis://127.0.0.1:{redis.port}/0", "max_jobs": 1}
        shared |= {"url_prefix": "/tools/epi", "password": PASSWORD}
        servers = [stack.enter_context(processes.server(workers=1, **shared)) for _ in range(2)]
        worker = stack.enter_context(processes.worker(**shared))
        replicas = "".join(f"server 127.0.0.1:{s.ready().port} max_fails=0;" for s in servers)
        configuration = (root / "deploy/nginx.conf").read_text()
        proxy = processes.nginx(configuration, {"server web:8050 max_fails=0;": replicas})
        yield SimpleNamespace(
            proxy=stack.enter_context(proxy).ready(), servers=servers, worker=worker, redis=redis
        )


@pytest.fixture(scope="module")
def cluster_tab(cluster, browser):
    credentials = {"username": "anyone", "password": PASSWORD}
    tab = Dashboard(browser, f"{cluster.proxy.url}/tools/epi", http_credentials=credentials)
    yield tab
    tab.context.close()


@pytest.fixture
def page(cluster, cluster_tab):
    for process in (*cluster.servers, cluster.redis):
        if process.process.poll() is not None:
            process.start().ready()
    with cluster_tab.watched():
        yield cluster_tab.open()


def test_every_request_keeps_the_prefix_and_both_servers_answer(page, cluster):
    expect(page.show("model")("#equations mjx-container")).to_be_visible()
    page.show("data").type("Cells pasted from a spreadsheet", "day,cases,secret\n1,4,7\n2,9,8")
    page.click("Read the pasted cells").choose("Value", "secret")
    page.until("fracdash.state.scenario.data.series.label === 'secret'")
    assert all("/tools/epi" in url for url in page.requests if url.startswith("http"))
    assert all("POST /ui/" in server.log for server in cluster.servers)
    access = (cluster.proxy.folder / "access.log").read_text()
    assert "secret" not in access + "".join(server.log for server in cluster.servers)


def test_a_server_is_killed_during_a_drag(page, cluster):
    page.hold("beta", np.linspace(0.1, 0.3, 20))
    cluster.servers[0].kill()
    page.hold("beta", np.linspace(0.3, 0.2, 20))
    scenario = page.release().scenario
    assert scenario["set"]["beta"] == pytest.approx(1, abs=0.05)
    shown = page.traces("trajectories")["Infectious (I)"]["y"]
    assert shown == pytest.approx(fracdash.simulate(scenario).I.tolist(), rel=1e-4)


def test_a_server_is_killed_during_a_fit(page, cluster):
    page.show("fit").click("Does memory help?")
    expect(page("#job-bar[value]")).to_be_visible()
    cluster.servers[1].kill()
    expect(page("#verdict")).to_contain_text("memory", timeout=120_000)


def test_a_cancelled_job_frees_the_worker_and_a_killed_worker_is_reported(page, cluster):
    before = page.set("beta", 0.5).scenario
    page.show("fit").click("Does memory help?")
    expect(page("#job-bar[value]")).to_be_visible()
    [job] = psutil.Process(cluster.worker.process.pid).children()
    page.click("Cancel")
    processes.wait_until(lambda: not job.is_running())
    page.click("Does memory help?")
    expect(page("#job-bar[value]")).to_be_visible()
    cluster.worker.kill()
    expect(page("#fit-body .problem")).to_contain_text("stopped before it finished")
    page.click("Does memory help?")
    expect(page("#job-text")).to_contain_text("Waiting for a free worker")
    assert page.scenario == before


def test_without_redis_a_fit_says_so_and_works_again_when_it_is_back(page, cluster):
    cluster.redis.kill()
    page.show("fit").click("Does memory help?")
    expect(page("#fit-body .problem")).to_contain_text("job queue")
    expect(page.show("explore").set("beta", 0.8)("#r0")).to_have_text("4.00")
    cluster.redis.start().ready()
    cluster.worker.kill()
    cluster.worker.start()
    page.show("fit")("#fit-controls .primary").click()
    expect(page("#estimates")).to_be_visible(timeout=90_000)
    page.forgive_lost_connections()


def test_compose_uses_real_settings_and_commands(root, run_command):
    services = yaml.safe_load((root / "compose.yaml").read_text())["services"]
    known = {f"FRACDASH_{name.upper()}" for name in Settings.model_fields}
    assert set(services["web"]["environment"]) <= known
    assert run_command(*services["worker"]["command"][1:], "--help").status == 0
    assert all(service["read_only"] for service in services.values())
