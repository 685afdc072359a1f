"""Sphinx settings for the manual on its own, outside ns-3's model library."""

project: str = "mr-fdpf"
root_doc: str = "mr-fdpf"
nitpicky: bool = True
html_title: str = "mr-fdpf manual"
html_theme: str = "nature"
html_show_copyright: bool = False
