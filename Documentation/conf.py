# SPDX-License-Identifier: GPL-2.0-only

project: str = "Noritake VFD driver"
html_show_copyright: bool = False
highlight_language: str = "none"
