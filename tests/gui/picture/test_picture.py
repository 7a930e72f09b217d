"""A picture or a page of a PDF beneath the floor."""

import numpy as np
import pytest
from PySide6.QtCore import QMarginsF, QRectF, QSizeF, Qt
from PySide6.QtGui import QImage, QPageSize, QPainter, QPdfWriter

from cmdesigner import InputError, load, save
from cmdesigner.gui.picture.calibration import Calibration
from cmdesigner.gui.picture.dialog import PictureDialog
from cmdesigner.gui.picture.loading import read_page
from cmdesigner.model.editing.unit_change import in_unit
from cmdesigner.model.records.items import Floor


def draw_plan(painter):
    """On a sheet of 1000 x 600: a hall of 40 x 20 m at 20 to the metre, with a red square at x 30, y 15."""
    painter.drawRect(QRectF(100, 100, 800, 400))
    painter.fillRect(QRectF(680, 180, 40, 40), Qt.GlobalColor.red)


@pytest.fixture
def png(tmp_path):
    image = QImage(1000, 600, QImage.Format.Format_ARGB32)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        draw_plan(painter)
    image.save(str(tmp_path / "plan.png"))
    return tmp_path / "plan.png"


@pytest.fixture
def pdf(tmp_path):
    """The plan is its second page."""
    writer = QPdfWriter(str(tmp_path / "plan.pdf"))
    writer.setPageSize(QPageSize(QSizeF(1000, 600), QPageSize.Unit.Point))
    writer.setPageMargins(QMarginsF())
    writer.setResolution(72)
    with QPainter(writer) as painter:
        writer.newPage()
        draw_plan(painter)
    return tmp_path / "plan.pdf"


def click_at(user, dialog, x, y):
    """On the sheet, whose y runs down."""
    picture = dialog.view.calibration.picture
    at = picture.x + (x / 1000 - 0.5) * picture.length, picture.y + (0.5 - y / 600) * picture.width
    user.click(dialog.view, dialog.view.viewport.point(*at).toPoint())


def scale(user, dialog):
    user.look_at(dialog)
    click_at(user, dialog, 100, 500)
    click_at(user, dialog, 900, 500)
    assert not dialog.ok_button.isEnabled()
    user.type("40 m")
    click_at(user, dialog, 100, 500)
    click_at(user, dialog, 900, 100)
    user.click(dialog.ok_button)


def is_red_at(user, x, y):
    floor = user.window.floor
    seen = floor.grab().toImage().pixelColor(floor.viewport.point(x, y).toPoint())
    return seen.red() > seen.green() + 60


def test_a_picture_is_scaled_by_two_clicks_and_kept_with_the_plant(user, png, tmp_path):
    user.document.open(user.plant.replace(layout=None, obstacles=()))
    with user.answering(png):
        user.choose("picture")
    scale(user, user.dialog(PictureDialog))
    assert user.plant.floor.fields() == pytest.approx({"length": 40, "width": 20}, abs=0.15)
    assert (is_red_at(user, 30.3, 15.3), is_red_at(user, 30.3, 5.3)) == (True, False)
    save(user.plant, tmp_path / "plant.json")
    assert load(tmp_path / "plant.json").picture == user.plant.picture
    assert in_unit(user.plant, "cm").picture.length == pytest.approx(5000, rel=0.005)
    user.choose("remove picture")
    assert not is_red_at(user, 30.3, 15.3)
    user.press("Ctrl+Z")
    assert is_red_at(user, 30.3, 15.3)


def test_a_page_of_a_dropped_pdf_is_chosen_and_later_moved(user, pdf):
    user.document.open(user.plant.replace(layout=None, obstacles=()))
    user.drop_file(pdf)
    dialog = user.dialog(PictureDialog)
    first = dialog.view.calibration
    dialog.page.stepUp()
    user.wait_until(lambda: dialog.view.calibration is not first)
    scale(user, dialog)
    assert is_red_at(user, 30.3, 15.3)
    user.choose("adjust picture")
    dialog = user.dialog(PictureDialog)
    user.open_tab("2  Lower left corner", dialog.steps)
    click_at(user, dialog, 300, 500)
    user.click(dialog.ok_button)
    assert (is_red_at(user, 20.3, 15.3), is_red_at(user, 30.3, 15.3)) == (True, False)


def test_a_scan_that_lies_askew_is_straightened(png):
    marks = Calibration(read_page(png).picture, (0, 400 + 9j), origin=0, far_corner=(400 + 9j) * (1 + 0.5j))
    placed = marks.on_floor(20, level=True, floor=Floor(length=1, width=1))
    assert (placed.far_corner, placed.picture.turn) == pytest.approx((20 + 10j, -1.28894), abs=1e-4)


def test_a_large_photograph_is_made_small_enough_to_keep(tmp_path):
    noise = np.random.default_rng(1).integers(0, 256, (1000, 5000, 3), np.uint8)
    QImage(noise.data, 5000, 1000, QImage.Format.Format_RGB888).save(str(tmp_path / "photo.bmp"))
    picture = read_page(tmp_path / "photo.bmp").picture
    assert len(picture.image) <= 2_000_000 * 4 / 3
    assert picture.length / picture.width == pytest.approx(5, rel=0.002)


@pytest.mark.parametrize(
    ("name", "cause"), [("plan.pdf", "damaged"), ("plan.png", "no picture"), ("gone/x.png", "read")]
)
def test_what_is_no_picture_says_so(name, cause, tmp_path):
    for each in ("plan.pdf", "plan.png"):
        (tmp_path / each).write_bytes(b"%PD nothing")
    with pytest.raises(InputError, match=f"{name[-5:]}: .*{cause}"):
        read_page(tmp_path / name)
