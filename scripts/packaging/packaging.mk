# SPDX-License-Identifier: GPL-2.0-only

install: ## Install the driver (DKMS), overlays, vfdctl, font and udev rules [DESTDIR= PREFIX=]
	@scripts/packaging/install

uninstall: ## Remove all that "make install" installed
	@scripts/packaging/uninstall

deb: ## Build the same as a Debian package, into build/deb [DEB_ARCH=]
	@$(RUN) scripts/packaging/deb $(DEB_ARCH)

.PHONY: install uninstall deb
