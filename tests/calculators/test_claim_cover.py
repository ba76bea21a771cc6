import math

from pytest import approx

from actuarial_edu import calculators


def test_pareto_layer_and_its_inflation():
    def layer(scale):
        return scale / 2 * ((scale / (scale + 500)) ** 2 - (scale / (scale + 5500)) ** 2)

    view = calculators.claim_cover(inflation=0.1)
    assert view["Mean payment per loss"] == approx(layer(2200))
    assert view["Rise in cost from inflation"] == approx(layer(2200) / layer(2000) - 1)


def test_an_exponential_loss_forgets_its_deductible():
    view = calculators.claim_cover(law="exponential", deductible=1000, limit=math.inf)
    assert view["Mean payment when there is one"] == approx(1000)
    assert view["Its standard deviation"] == approx(1000 * math.sqrt(2 / math.e - math.e**-2))


def test_a_deductible_above_every_loss():
    assert calculators.claim_cover(law="uniform", deductible=2000)["Mean payment per loss"] == 0
