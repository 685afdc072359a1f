"""What ./test.py runs: (command, whether to run it, whether to run it under valgrind).

test.py evaluates the list's text alone, so it can name nothing else in this file.
"""

cpp_examples = [
    (
        f"mr-fdpf-{command} --ns3::MrFdpfChannelModel::FrequencyScale=3"
        " --ns3::MrFdpfChannelModel::Cache=off",
        "True",
        "False",
    )
    for command in (
        "wifi --seconds=0.2",
        "wifi --seconds=0.2 --spectrum=1",
        "ofdma --seconds=0.2",
        "corridor-walk --speed=20",
        "lte-femtocells --seconds=0.2",
        "mimo-capacity --places=10,11,1",
        "house --seconds=0.2",
        "beam-sweep",
        "mast",
        "sensing --speed=5",
    )
]
