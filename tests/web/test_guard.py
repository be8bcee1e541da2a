import socket

import pytest

from bitextidx import BitextError
from bitextidx.web.guard import Access
from bitextidx.web.server import access_for

ROUTES = ["/", "/api/info", "/static/page.js", "/tmserver/languages/", "/download?q=a", "/nothing"]


@pytest.mark.parametrize("host", ["localhost", "LocalHost.:80", "127.0.0.1:9", "[::1]:8000"])
def test_the_names_of_loopback_are_answered(client, host):
    assert client.get("/api/info", headers={"Host": host}).status_code == 200


@pytest.mark.parametrize(
    "host", ["evil.example", "localhost.evil.example", "localhost@evil.example", "192.0.2.1", ""]
)
def test_a_foreign_host_is_refused_on_every_route(client, host):
    for route in ROUTES:
        response = client.get(route, headers={"Host": host})
        assert response.status_code == 400
        assert "Host" in response.json()["error"]


@pytest.mark.parametrize("route", ROUTES)
def test_every_answer_has_the_policy_and_no_cors(client, route):
    headers = client.get(route, headers={"Origin": "https://evil.example"}).headers
    assert "default-src 'none'" in headers["content-security-policy"]
    assert "unsafe" not in headers["content-security-policy"]
    assert headers["x-content-type-options"] == "nosniff"
    assert not [name for name in headers if name.startswith("access-control")]


@pytest.mark.parametrize("method", ["POST", "PUT", "DELETE", "OPTIONS"])
def test_nothing_can_be_written(client, method):
    assert client.request(method, "/tmserver/en/es/unit/house").status_code == 405


def test_a_token_is_needed_on_every_route_as_a_bearer_s_or_a_password(connect, sample_index):
    client = connect([sample_index], Access(token="sé:cret"))
    assert {client.get(route).status_code for route in ROUTES} == {401}
    assert client.get("/").headers["www-authenticate"].startswith("Basic")
    for wrong in ("Bearer secret", "Bearer", "Basic x", "Basic"):
        assert client.get("/", headers={"Authorization": wrong}).status_code == 401
    assert client.get("/", auth=("anyone", "sé")).status_code == 401
    assert client.get("/", auth=("anyone", "sé:cret")).status_code == 200
    assert client.get("/", headers={"Authorization": "Bearer sé:cret".encode()}).status_code == 200


def test_leaving_loopback_takes_a_token_or_the_flag():
    with pytest.raises(BitextError, match=r"--token.*--public"):
        access_for("0.0.0.0", "0.0.0.0", None, False, [])
    with pytest.raises(BitextError, match="empty"):
        access_for("0.0.0.0", "0.0.0.0", " ", False, [])
    for token, public in (("secret", False), (None, True)):
        access = access_for("0.0.0.0", "0.0.0.0", token, public, ["TM.example"])
        assert all(map(access.knows, ["192.0.2.1:8000", "tm.example", socket.gethostname()]))
        assert not access.knows("evil.example")
