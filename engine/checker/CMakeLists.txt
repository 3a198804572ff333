# Not rejig_instance: the checker shares no rule or pricing code with the searches.
rejig_library(rejig_checker rejig_model)
