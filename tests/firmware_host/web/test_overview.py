import pytest

from tests.support.browsing import expect


@pytest.mark.soak
def test_the_overview_follows_a_train_and_leads_to_each_panel(visit):
    with visit("stelknop", "--speed", 10, "--play", "consent") as page:
        expect(page.locator(".join")).to_have_count(2)
        expect(page.locator(".join").first).to_contain_text("for trains to Stelknop 2")
        expect(page.locator("section").last).to_contain_text("Train 1")
        with page.context.expect_page() as opened:
            page.get_by_role("link", name="Stelknop 2").click()
        expect(opened.value.locator("#lost")).to_be_hidden()
        expect(opened.value).to_have_title("Stelknop 2 \N{EN DASH} Seinhuis")


@pytest.mark.soak
def test_the_overview_shows_a_block_that_is_given_both_ways_and_one_in_use(visit, tmp_path):
    steps = (
        "wait 1s\nemma: await lamp window.14.may on\nemma: work 14\nnuth: await lamp window.2.may on\nnuth: work 2\n"
    )
    (script := tmp_path / "both.scenario").write_text(steps)
    with visit("mijnspoor", "--play", script) as page:
        expect(page.locator(".join")).to_contain_text("for trains to Nuth A and to Emma B")
    script.write_text(steps + "emma: await window 12 free\nemma: route AB naar-Nuth\nemma: cancel AB\nemma: work 12")
    with visit("mijnspoor", "--play", script) as page:
        expect(page.locator(".join")).to_contain_text("for trains to Emma B, in use")
