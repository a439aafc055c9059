"""--save-config never takes the place of the database that the same command is about to make."""
import pytest


@pytest.mark.parametrize("name", ["./fit.h5", "{folder}/fit.h5", "link.yaml"])
def test_another_name_for_the_output_is_refused(fit, tmp_path, name):
    (tmp_path / "link.yaml").symlink_to("fit.h5")
    said = fit("cuff_sbp_mmhg,cuff_dbp_mmhg\n120,80\n", "--save-config", name.format(folder=tmp_path), "--overwrite",
               status=2)
    assert "same file" in said and not (tmp_path / "fit.h5").exists()
