import shutil

from project import SMALL_STUDY, Project, outputs


def test_a_users_study_runs_without_the_paper_and_the_questions(tmp_path, small_study):
    project = Project(tmp_path, SMALL_STUDY)
    for name in ("paper", "proofs", "article", "questions"):
        shutil.rmtree(tmp_path / "scripts/noisy_ea" / name)
    project.run()
    assert outputs(tmp_path) == outputs(small_study / "out")
