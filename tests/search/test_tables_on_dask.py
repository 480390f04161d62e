import json

from sage_cf import verify_claims


def test_tables_run_on_the_workers_of_the_search(start_cluster, run_command, tmp_path):
    client, _ = start_cluster(workers=1)
    path = tmp_path / "claims.csv"
    path.write_text("f,torsion\n" + "".join(f"x^3 + {n},{n}\n" for n in range(1, 9)))
    assert verify_claims(path, scheduler=client) == verify_claims(path, workers=1)
    words = "torsion", "--file", path, "--json", "--scheduler", client.scheduler.address
    groups = [json.loads(line)["torsion"] for line in run_command(*words)[1].splitlines()]
    assert groups == [[6], [], [], [3], [], [], [], [2]]
