def test_every_analysis_opens_and_a_part_is_traced(user):
    analysis, floor = user.window.analysis, user.window.floor
    user.press("F7")
    for index in range(analysis.tabs.count()):
        user.open_tab(analysis.tabs.tabText(index), analysis.tabs)
        assert analysis.tabs.currentIndex() == index
    user.open_tab("By part", analysis.tabs)
    plain = floor.grab().toImage()
    user.click_cell(analysis.tabs.currentWidget(), 0, 0)
    assert user.document.selection.parts == ("P2",)
    assert floor.grab().toImage() != plain


def test_today_and_alternatives(user):
    best = user.plant.layout
    with user.answering("Best"):
        user.press("Ctrl+K")
    with user.answering("Replace it"):
        user.choose("mark today")
    assert "Same cost as today's" in user.window.cost.saving.text()
    user.select("Saw")
    user.press("Down")
    assert "1 of 10 machines would have to move" in user.window.cost.detail.text()
    user.press("F7")
    user.open_tab("Alternatives", user.window.analysis.tabs)
    user.click_button("Use", user.window.analysis.alternatives.widget())
    assert user.plant.layout == best == user.plant.alternatives[0].layout
