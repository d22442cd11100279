-- One row per class and component: the life model that counts its failures, and whether its parts have their own.
select group_models.* replace (by_mtbf and not refitted as by_mtbf), refitted from group_models join refits using (group_id)
