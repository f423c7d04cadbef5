from firmware_host.web.lobby import MOST_IN_THE_LOBBY, Lobby


class Connection:
    def __init__(self, number, host):
        self.number, self.host, self.is_shut = number, host, False

    def fileno(self):
        return self.number

    def getpeername(self):
        return self.host, 1000 + self.number

    def shutdown(self, how):
        self.is_shut = True


def test_a_host_that_floods_the_lobby_loses_only_its_own_oldest_connections():
    lobby, tablet = Lobby(), Connection(0, "tablet")
    flood = [Connection(1 + number, "other") for number in range(MOST_IN_THE_LOBBY + 9)]
    for each in (tablet, *flood):
        lobby.enter(each)
    assert [each for each in (tablet, *flood) if each.is_shut] == flood[:10]
