// SPDX-License-Identifier: GPL-2.0-only
/*
 * The device that the DRM module binds to. Its modalias has udev load that module, so the core
 * need not depend on DRM. It is a platform device because libdrm lists no auxiliary device.
 */

#include <linux/platform_device.h>

#include "device.h"

static void vfd_drm_remove(void *pdev)
{
	platform_device_unregister(pdev);
}

int devm_vfd_drm_add(struct vfd_device *vdev)
{
	const struct vfd_drm_data data = { vdev, vdev->vfd, vdev->width, vdev->height };
	struct device *parent = vdev->dev.parent;
	struct platform_device *pdev;

	if (!device_property_read_bool(&vdev->dev, "noritake,drm"))
		return 0;

	if (!IS_ENABLED(CONFIG_NORITAKE_VFD_DRM)) {
		dev_warn(parent, "%s gets no DRM device: the driver was built without " VFD_DRM_NAME
			 ", which needs Linux 6.12 or later with DRM\n", dev_name(&vdev->dev));
		return 0;
	}

	pdev = platform_device_register_data(&vdev->dev, VFD_DRM_NAME, vdev->id, &data,
					     sizeof(data));
	if (IS_ERR(pdev))
		return dev_err_probe(parent, PTR_ERR(pdev), "cannot add the device for DRM\n");
	WRITE_ONCE(vdev->has_drm, true);

	return devm_add_action_or_reset(parent, vfd_drm_remove, pdev);
}
