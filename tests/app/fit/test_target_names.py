"""A target may have any name."""


def test_the_report_does_not_take_a_target_for_an_interval(fit, pulsemill, tmp_path):
    (tmp_path / "mine.yaml").write_text("extends: twin\nfit: {targets: {arm_low: {index: DBP_b, sd: 3}}}\n")
    fit("cuff_sbp_mmhg,arm_low\n120,80\n", "--config", "mine.yaml")
    pulsemill("report", "fit.h5", "-o", "fit.html", cwd=tmp_path)
    assert "arm_low" in (tmp_path / "fit.html").read_text()
