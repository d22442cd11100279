"""What is believed about a life once the data, the site's assumptions and like components have had their say."""
